using OnlineBci.Lsl.Managed;

namespace OnlineBci.Lsl.Tests;

public sealed class FeedCodecTests
{
    public static MatrixTheoryData<ChannelFormat, bool> Encodings => new(Enum.GetValues<ChannelFormat>(), [false, true]);

    [Theory]
    [MemberData(nameof(Encodings))]
    public void Any_values_survive_either_protocol(ChannelFormat format, bool legacy)
    {
        var (info, numbers, texts, feed) = Encode(format, legacy);
        var got = Decode(info, feed);
        Assert.Equal(numbers, got.Numbers);
        Assert.Equal(texts, got.Texts);
        Assert.Equal([12.5], got.Stamps);
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public void A_damaged_feed_decodes_or_gives_a_clear_error(ChannelFormat format, bool legacy)
    {
        var (info, _, _, feed) = Encode(format, legacy);
        var random = new Random(2);
        var errors = Enumerable.Range(0, 200).Select(_ =>
        {
            var damaged = feed.ToArray();
            damaged[random.Next(feed.Length)] = (byte)random.Next(256);
            return Record.Exception(() => Decode(info, damaged, step: feed.Length));
        }).OfType<Exception>().ToList();
        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.IsType<LslException>(error));
    }

    [Fact]
    public void A_string_past_the_limit_is_refused_before_it_arrives()
    {
        var (info, _, _, feed) = Encode(ChannelFormat.String, legacy: false);
        Assert.Contains("limit", Assert.Throws<LslException>(() => Decode(info, [.. feed, 1, 4, 255, 255, 255, 255])).Message);
    }

    /// <summary>Decodes a feed that arrives <paramref name="step"/> bytes at a time.</summary>
    internal static (byte[] Numbers, string[] Texts, double[] Stamps) Decode(StreamInfo info, byte[] feed, int step = 1)
    {
        var decoder = new FeedDecoder(info);
        var (numbers, texts) = TestPattern.For(info)[0];
        var (allNumbers, allTexts, stamps) = (new List<byte>(), new List<string>(), new List<double>());
        var (start, open) = (0, false);
        for (var end = step; end <= feed.Length; end += step)
        {
            ReadOnlySpan<byte> input = feed.AsSpan(start..end);
            open = open || decoder.TryReadHandshake(ref input);
            while (open && decoder.TryRead(ref input, numbers, texts, out var stamp))
            {
                allNumbers.AddRange(numbers);
                allTexts.AddRange(texts);
                stamps.Add(stamp);
            }

            start = end - input.Length;
        }

        return ([.. allNumbers], [.. allTexts], [.. stamps]);
    }

    private static (StreamInfo Info, byte[] Numbers, string[] Texts, byte[] Feed) Encode(ChannelFormat format, bool legacy)
    {
        var info = Loopback.Describe(format, 40);
        var random = new Random(1);
        var numbers = random.GetItems<byte>([0, 0, 1, 127, 128, 255, 255], 40 * format.ValueBytes());
        string[] texts = format == ChannelFormat.String ? random.GetItems<string>(["", "µ", "cue", new('x', 300)], 40) : [];
        var encoder = new FeedEncoder(info, legacy);
        encoder.WriteHandshake(headers: true);
        encoder.Write(numbers, texts, 12.5);
        return (info, numbers, texts, encoder.Written.ToArray());
    }
}

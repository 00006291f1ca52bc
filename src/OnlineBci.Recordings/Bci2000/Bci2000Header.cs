using System.Globalization;
using System.Text.RegularExpressions;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Bci2000;

/// <summary>A variable in the state vector that follows the channels of each sample.</summary>
internal sealed record Bci2000State(string Name, int FirstBit, int Bits);

/// <summary>A channel whose value is the stored one, less the offset, times the gain.</summary>
internal sealed record Bci2000Channel(SignalChannel Description, double Offset, double Gain);

/// <summary>The text at the start of a BCI2000 file: a line of sizes, the states and the parameters.</summary>
internal sealed partial record Bci2000Header(
    int Bytes, double Rate, Bci2000Channel[] Channels, NumberType ValueType, int StateBytes, List<Bci2000State> States)
{
    public const int MaxChannels = 10_000;

    private const int MaxBytes = 1 << 24, MaxFirstLineBytes = 1 << 10, MaxStateBytes = 1 << 16, MaxStates = 4096, MaxNameLength = 128;
    private const double MinRate = 1e-4, MaxRate = 1e7;

    public int ValueBytes => Channels.Length * ValueType.Bytes;

    public int SampleBytes => ValueBytes + StateBytes;

    /// <summary>Files of version 1.0 do not state their version.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith("BCI2000V="u8) || start.StartsWith("HeaderLen="u8);

    public static Bci2000Header Read(RecordingFile file, ICollection<string> warnings)
    {
        var firstLine = LenientText.Decode(file.ReadStart(MaxFirstLineBytes)).Split('\r', '\n')[0];
        string? Field(string key) => Fields().Matches(firstLine)
            .FirstOrDefault(field => field.Groups[1].Value.StartsWith(key, StringComparison.OrdinalIgnoreCase))?.Groups[2].Value;
        int Size(string key, int least, int most) =>
            int.TryParse(Field(key), CultureInfo.InvariantCulture, out var size) && size >= least && size <= most
                ? size
                : throw file.Damaged($"{key} is '{Field(key)}', not a whole number from {least} to {most}");

        var bytes = Size("HeaderLen", 1, MaxBytes);
        var count = Size("SourceCh", 1, MaxChannels);
        var stateBytes = Size("StatevectorLen", 0, MaxStateBytes);
        var type = Field("DataFormat")?.ToLowerInvariant() switch
        {
            null or "int16" => NumberType.Of<short>(),
            "int32" => NumberType.Of<int>(),
            "float32" => NumberType.Of<float>(),
            var other => throw file.Damaged($"DataFormat is '{other}', not int16, int32 or float32"),
        };
        if (bytes > file.Length)
        {
            throw file.Damaged($"it ends after {file.Length} bytes, inside a header of {bytes}");
        }

        var text = LenientText.Decode(file.ReadStart(bytes));
        var parameters = new Bci2000Parameters(text);
        var channels = ReadChannels(parameters, count, warnings);
        return new(bytes, ReadRate(file, parameters), channels, type, stateBytes, ReadStates(file, text, stateBytes, warnings));
    }

    private static double ReadRate(RecordingFile file, Bci2000Parameters parameters)
    {
        var text = parameters.Value("SamplingRate");
        var rate = Quantity.Parse(text) switch
        {
            (var hertz, "" or "Hz" or "hz") => hertz,
            (var kilohertz, "kHz") => kilohertz * 1000,
            _ => double.NaN,
        };
        return rate is >= MinRate and <= MaxRate ? rate : throw file.Damaged($"SamplingRate is '{text}', not a positive number of Hz");
    }

    private static Bci2000Channel[] ReadChannels(Bci2000Parameters parameters, int count, ICollection<string> warnings)
    {
        var names = parameters.List("ChannelNames", count);
        var offsets = parameters.List("SourceChOffset", count);
        var gains = parameters.List("SourceChGain", count);
        var channels = new Bci2000Channel[count];
        var unscaled = 0;
        for (var c = 0; c < count; c++)
        {
            var name = names.ElementAtOrDefault(c) ?? "";
            var offset = Quantity.Parse(offsets.ElementAtOrDefault(c) ?? "")?.Value ?? 0;
            if (Quantity.Parse(gains.ElementAtOrDefault(c) ?? "") is (not 0 and var gain, var unit))
            {
                // A gain without a unit gives microvolts.
                channels[c] = (unit is "" ? 1 : VoltageUnit.ToMicrovolts(unit)) is { } microvolts
                    ? new(new(name, "µV"), offset, gain * microvolts)
                    : new(new(name, unit), offset, gain);
            }
            else
            {
                channels[c] = new(new(name), offset, 1);
                unscaled++;
            }
        }

        if (unscaled > 0)
        {
            warnings.Add($"SourceChGain gives no gain for {unscaled} of {count} channels, so these are read unscaled, without a unit.");
        }

        return channels;
    }

    private static List<Bci2000State> ReadStates(RecordingFile file, string text, int stateBytes, ICollection<string> warnings)
    {
        var states = new List<Bci2000State>();
        var inSection = false;
        var unreadable = 0;
        foreach (var whole in text.AsSpan().EnumerateLines())
        {
            var line = whole.Trim();
            if (line is ['[', ..])
            {
                inSection = line.Contains("State", StringComparison.OrdinalIgnoreCase);
            }
            else if (inSection && !line.IsEmpty)
            {
                if (states.Count + unreadable == MaxStates)
                {
                    throw file.Damaged($"it defines more than {MaxStates} states");
                }

                if (ParseState(line.ToString()) is { } state && state.FirstBit + state.Bits <= stateBytes * 8)
                {
                    states.Add(state);
                }
                else
                {
                    unreadable++;
                }
            }
        }

        if (unreadable > 0)
        {
            warnings.Add($"{unreadable} states are unreadable or lie outside the state vector, so cues may be missing.");
        }

        return states;
    }

    // The fields are the name, the bits, the first value, the byte and the bit within it.
    private static Bci2000State? ParseState(string line) =>
        line.Split([' ', '\t'], 6, StringSplitOptions.RemoveEmptyEntries) is [{ Length: <= MaxNameLength } name, var a, _, var b, var c, ..]
        && byte.TryParse(a, out var bits) && bits is >= 1 and <= 64 && ushort.TryParse(b, out var first) && byte.TryParse(c, out var bit)
            ? new(name, (first * 8) + bit, bits)
            : null;

    [GeneratedRegex(@"(\w+)=\s*(\S+)")]
    private static partial Regex Fields();
}

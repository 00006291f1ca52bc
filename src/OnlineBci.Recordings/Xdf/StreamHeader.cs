using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>What a stream says of itself. <paramref name="Format"/> is null for text.</summary>
internal sealed record StreamHeader(string Name, string Type, SignalLayout Layout, NumberType? Format)
{
    /// <summary>No more of a header is read. The fields that the samples depend on come first.</summary>
    public const int MaxBytes = 4 << 20;

    // In Hz. No device lies outside, and times computed from such a rate would overflow or not rise.
    private const double MinRate = 1e-6, MaxRate = 1e9;

    private static readonly SignalChannel Unlabelled = new("");

    /// <summary>The seconds between samples; 0 for an irregular stream.</summary>
    public double Period { get; } = Layout.Rate > 0 ? 1 / Layout.Rate : 0;

    /// <summary>The header, or null with a warning if the samples cannot be read by it.</summary>
    public static StreamHeader? Parse(ReadOnlySpan<byte> xml, uint id, int maxChannels, Action<string> warn)
    {
        var fields = new Dictionary<string, string>();
        var channels = new List<SignalChannel>();
        var channel = Unlabelled;
        foreach (var (path, text) in LenientXml.Elements(LenientXml.Decode(xml)))
        {
            switch (path.Split('/'))
            {
                case [_, _, ("name" or "type" or "channel_count" or "channel_format" or "nominal_srate") and var field]:
                    fields.TryAdd(field, text);
                    break;
                case [_, _, "desc", "channels", "channel", var field]:
                    channel = field switch
                    {
                        "label" when text.Length > 0 => channel with { Label = text },
                        "name" when channel.Label.Length == 0 => channel with { Label = text },
                        "unit" or "units" when text.Length > 0 => channel with { Unit = text },
                        "type" => channel with { Type = text },
                        _ => channel,
                    };
                    break;
                case [_, _, "desc", "channels", "channel"] when channels.Count < maxChannels:
                    channels.Add(channel);
                    channel = Unlabelled;
                    break;
            }
        }

        string Field(string field) => fields.GetValueOrDefault(field, "");
        var name = Field("name") is "" ? $"Stream {id}" : Field("name");
        var count = Number(Field("channel_count"));
        var rate = Number(Field("nominal_srate"));
        var formatName = Field("channel_format").ToLowerInvariant().Replace("cf_", "");
        var format = NumberNamed(formatName);
        var fault = format is null && formatName != "string" ? $"its sample format '{formatName}' is unknown"
            : !double.IsInteger(count) || count < 1 ? $"its channel count is '{Field("channel_count")}'"
            : count > maxChannels ? $"it claims {Field("channel_count")} channels, and there is room for {maxChannels}"
            : null;
        if (fault is not null)
        {
            warn($"The stream '{name}' is left out: {fault}.");
            return null;
        }

        if (rate is not (0 or (>= MinRate and <= MaxRate)))
        {
            warn($"The stream '{name}' gives its rate as '{Field("nominal_srate")}', so it is read as irregular.");
            rate = 0;
        }

        var described = Enumerable.Range(0, (int)count).Select(i => i < channels.Count ? channels[i] : Unlabelled);
        return new(name, Field("type"), new([.. described], rate), format);
    }

    private static double Number(string text) => LenientText.Number(text) ?? double.NaN;

    private static NumberType? NumberNamed(string name) => name switch
    {
        "int8" => NumberType.Of<sbyte>(),
        "int16" => NumberType.Of<short>(),
        "int32" => NumberType.Of<int>(),
        "int64" => NumberType.Of<long>(),
        "float32" or "float" => NumberType.Of<float>(),
        "double64" or "double" or "float64" => NumberType.Of<double>(),
        _ => null,
    };
}

using OnlineBci.Core;
using OnlineBci.Core.Settings;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Live;

namespace OnlineBci.Settings;

/// <summary>Every setting, as docs/reference/settings.md lists them.</summary>
internal sealed record AppSettings : AmplifierSettings
{
    public BackendKind Backend { get; set; }

    public LslScope? Scope { get; set; }

    public string? Urls { get; set; }

    public string[] Origins { get; set; } = [];

    public string? Token { get; set; }

    /// <summary>Several amplifiers, in place of the one that the inherited settings describe.</summary>
    public AmplifierSettings[] Amplifiers { get; set; } = [];

    /// <summary>The folder for the recordings, models and reports that the service makes.</summary>
    public string Data { get; set; } = "data";

    /// <summary>Whether models follow the day's signal, from the finished trials of the protocol's cues and of the page's.</summary>
    public bool Adapt { get; set; }

    public ProtocolSettings Protocol { get; set; } = new();

    public DecoderSettings Calibration { get; set; } = new();

    public AmplifierSettings[] EachAmplifier() => Amplifiers.Length > 0 ? Amplifiers : [this];

    /// <summary>Stops with one message that lists all the problems, if there are any.</summary>
    public static void Refuse(IEnumerable<string> problems)
    {
        if (problems.ToArray() is { Length: > 0 } all)
        {
            throw new InputException(string.Join(Environment.NewLine, all));
        }
    }
}

using System.Diagnostics.CodeAnalysis;
using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings;

/// <summary>The channels of a recording that were sampled together.</summary>
public sealed class RecordedSignal
{
    private readonly Func<IEnumerable<SampleBlock>> _read;

    // Where a format states no type, the channels tell it.
    internal RecordedSignal(string name, string? type, SignalLayout layout, Func<IEnumerable<SampleBlock>> read)
    {
        Name = name;
        Type = type ?? (layout.Channels.Any(channel => ChannelKinds.Of(channel) == ChannelKind.Eeg) ? "EEG" : "Misc");
        Layout = layout;
        _read = read;
    }

    /// <summary>The name by which <see cref="Recording.Eeg"/> finds the signal.</summary>
    public string Name { get; }

    /// <summary>The content type, such as <c>EEG</c>.</summary>
    public string Type { get; }

    /// <summary>The channels and the rate.</summary>
    public SignalLayout Layout { get; }

    /// <summary>The number of its stream in an XDF file, by which <see cref="Recording.ServiceNotes"/> refer to it; else 0.</summary>
    [Experimental("OBCI001")]
    public uint StreamId { get; internal init; }

    /// <summary>The cues from values that are stored with each sample and are no channels. They count as trigger codes.</summary>
    internal IReadOnlyList<Cue> StateCues { get; init; } = [];

    /// <summary>
    /// Streams the samples, in the units that <see cref="Layout"/> names. Each enumeration opens the file anew,
    /// and reuses one small buffer however long the recording is.
    /// </summary>
    /// <exception cref="InputException">The file has gone or shrunk since it was opened.</exception>
    public IEnumerable<SampleBlock> Read() => _read();

    /// <summary>The name, type, channel count and rate.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"'{Name}' ({Type}, {Layout.Channels.Count} channels, {Layout.Rate:0.###} Hz)");
}

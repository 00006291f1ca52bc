using System.Diagnostics.CodeAnalysis;
using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings;

/// <summary>A file of signals and cues. It holds no samples and no open handle; see <see cref="RecordedSignal.Read"/>.</summary>
public sealed class Recording
{
    private readonly Lazy<TriggerCues[]> _triggers;
    private readonly Lazy<Cue[]> _cues;
    private readonly bool _readsTriggers;

    internal Recording(
        string path, IReadOnlyList<RecordedSignal> signals, IEnumerable<Cue> cues, IReadOnlyList<string> warnings,
        bool readsTriggers = true)
    {
        _readsTriggers = readsTriggers;
        Path = path;
        Signals = signals;
        Markers = [.. cues.OrderBy(cue => cue.Time)];
        Warnings = warnings;
        _triggers = new(() => readsTriggers ? [.. signals.Select(TriggerCues.Of)] : []);

        // A regular marker stream may be read as a trigger channel too.
        _cues = new(() =>
        [
            .. _triggers.Value.SelectMany(found => found.Cues.GroupBy(cue => cue.Source))
                .Where(line => line.Except(Markers).Any())
                .Aggregate(Markers.AsEnumerable(), Enumerable.Concat)
                .OrderBy(cue => cue.Time),
        ]);
    }

    /// <summary>The path as given to <see cref="Open"/>.</summary>
    public string Path { get; }

    /// <summary>The sampled signals. Channels of different rates form different signals.</summary>
    public IReadOnlyList<RecordedSignal> Signals { get; }

    /// <summary>
    /// The markers and the codes of trigger channels in order of time, on the same clock as the samples.
    /// The first use reads through each signal that has a trigger channel.
    /// </summary>
    /// <exception cref="InputException">The samples cannot be read.</exception>
    public IReadOnlyList<Cue> Cues => _cues.Value;

    /// <summary>The cues that the file lists apart from its samples.</summary>
    [Experimental("OBCI001")]
    public IReadOnlyList<Cue> Markers { get; }

    /// <summary>The trigger channels that <see cref="Cues"/> had to leave out, and why.</summary>
    [Experimental("OBCI001")]
    public IEnumerable<string> TriggerWarnings => _triggers.Value.SelectMany(found => found.Warnings);

    /// <summary>What was wrong with the file, yet did not stop it from being read.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The resets and model swaps that the service noted: the texts of its <c>OnlineBci-Events</c> streams.</summary>
    [Experimental("OBCI001")]
    public IReadOnlyList<Cue> ServiceNotes { get; internal init; } = [];

    /// <summary>
    /// The JSON of each model that the service took up, in order: the texts of its <c>OnlineBci-Model</c> streams.
    /// The one in use at a note is the last whose time is not later.
    /// Models are large, so each enumeration reads them from the file anew.
    /// </summary>
    [Experimental("OBCI001")]
    public IEnumerable<Cue> ServiceModels { get; internal init; } = [];

    /// <summary>Reads a file's layout and cues. The content, not the extension, tells the format.</summary>
    /// <exception cref="InputException">The file is missing, empty, damaged or of an unknown format.</exception>
    public static Recording Open(string path, RecordingOptions? options = null) =>
        RecordingFormats.Open(path, options ?? new(), RecordingFormats.All);

    /// <summary>The same signals with other cues.</summary>
    internal Recording With(IEnumerable<Cue> cues, IReadOnlyList<string> warnings, bool readsTriggers) =>
        new(Path, Signals, cues, warnings, readsTriggers) { ServiceNotes = ServiceNotes, ServiceModels = ServiceModels };

    /// <summary>The same cues with other signals, and any further warnings.</summary>
    internal Recording With(IReadOnlyList<RecordedSignal> signals, params IEnumerable<string> warnings) =>
        new(Path, signals, Markers, [.. Warnings, .. warnings], _readsTriggers)
        { ServiceNotes = ServiceNotes, ServiceModels = ServiceModels };

    /// <summary>The signal called <paramref name="name"/>, or else the only EEG signal, or else the only regular one.</summary>
    /// <exception cref="InputException">No signal fits, or several do. The message lists the candidates.</exception>
    public RecordedSignal Eeg(string? name = null) => new EegChoice(Path, Signals).Pick(name);

    /// <summary>The signal that <see cref="Eeg"/> picks, with the cues, to calibrate on.</summary>
    /// <exception cref="InputException">No signal fits, or several do.</exception>
    public EegRun AsRun(string? name = null)
    {
        var eeg = Eeg(name);
        return new(Path, eeg.Layout, eeg.Read, Cues);
    }
}

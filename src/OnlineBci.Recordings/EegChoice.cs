using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings;

/// <summary>Finds the EEG among the signals of a file; see <see cref="Recording.Eeg"/>.</summary>
internal sealed class EegChoice(string path, IReadOnlyList<RecordedSignal> signals)
{
    public RecordedSignal Pick(string? name)
    {
        var found = name is null ? Candidates() : Named(name);

        // Any unknown label passes for EEG, so a slow sensor with an odd name must not rival a cap with known electrodes.
        var caps = found.FindAll(signal => signal.Layout.Channels.Any(channel => ScalpPosition.Of(channel.Label) is not null));
        return (found, caps) switch
        {
            ([var only], _) => only,
            (_, [var cap]) => cap,
            _ when signals.Count == 0 => throw new InputException($"'{path}' holds no signal. Use the file that has the EEG."),
            ([], _) => throw new InputException(
                $"'{path}' has no {(name is null ? "EEG signal" : $"signal '{name}'")}. Name one of these: {string.Join("; ", signals)}."),
            _ => throw new InputException(
                $"'{path}' has {found.Count} signals that may be the EEG. Name one of these with --stream: {string.Join("; ", found)}."),
        };
    }

    private List<RecordedSignal> Named(string name) => FirstFit(
        signal => signal.Name == name && HasSamples(signal),
        signal => signal.Name == name,
        signal => signal.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    // A recorder may list a stream that never sent anything. That is no rival to one with samples.
    private bool HasSamples(RecordedSignal signal) => signals.Count == 1 || signal.Read().Any(block => !block.Times.IsEmpty);

    // OpenViBE types its EEG as `signal`.
    private List<RecordedSignal> Candidates()
    {
        static bool Typed(RecordedSignal signal, string type) => signal.Type.Trim().Equals(type, StringComparison.OrdinalIgnoreCase);

        return FirstFit(
            signal => Typed(signal, "EEG") && HasSamples(signal),
            signal => Typed(signal, "signal") && HasSamples(signal),
            signal => Typed(signal, "EEG"),
            signal => signal.Layout.Rate > 0 && HasSamples(signal));
    }

    private List<RecordedSignal> FirstFit(params Func<RecordedSignal, bool>[] rules) =>
        rules.Select(rule => signals.Where(rule).ToList()).FirstOrDefault(found => found.Count > 0) ?? [];
}

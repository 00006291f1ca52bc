using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core.Paradigms;
using OnlineBci.Recordings;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sources;

/// <summary>Passes a recording through the live service's pipeline, as fast as its rows are asked for.</summary>
public static class RecordingDecoder
{
    /// <summary>
    /// One decision a hop from the first full window on, timed from the first sample. A session that the service recorded gives
    /// its live rows again, across resets and model swaps, if <paramref name="model"/> is the one that it began with.
    /// </summary>
    /// <exception cref="InputException">The model does not fit the signal.</exception>
    public static IEnumerable<Decision> Decode(Recording recording, RecordedSignal signal, Model model, ILogger? log = null) =>
        DecodeAdapting(recording, signal, model, cues: null, _ => { }, log);

    /// <summary>
    /// The same while the model adapts to the finished trials of some cues. A session that adapted live does as it did then.
    /// </summary>
    /// <param name="recording">The file.</param>
    /// <param name="signal">Its EEG.</param>
    /// <param name="model">The model to start from.</param>
    /// <param name="cues">Which cues mean trials; null for no adaptation.</param>
    /// <param name="adapted">Told each new state of the model.</param>
    /// <param name="log">Told of drift, among other things.</param>
    [Experimental("OBCI001")]
    public static IEnumerable<Decision> DecodeAdapting(
        Recording recording, RecordedSignal signal, Model model, Paradigm? cues, Action<Adaptation> adapted, ILogger? log)
    {
        // The pipeline would only log this, as a live session must go on.
        InputException.About(recording.Path, () => new Decoder(model, signal.Layout));
        log ??= NullLogger.Instance;
        var commands = new RecordedCommands(recording, signal, model, log);
        var events = Events(recording, signal, commands);
        if (commands.HasAdaptations || cues is not null)
        {
            events = events.Prepend(new AdaptTo(commands.HasAdaptations ? null : cues, InBackground: false));
        }

        return Run(events, model, adapted, log).SkipWhile(row => row.Quality == Quality.Gap);
    }

    private static IEnumerable<Decision> Run(IEnumerable<SessionEvent> events, Model model, Action<Adaptation> adapted, ILogger log)
    {
        var rows = new RowQueue(adapted);
        var pipeline = new DecisionPipeline(model, rows, log);
        foreach (var input in events)
        {
            pipeline.Handle(input);
            while (rows.TryDequeue(out var row))
            {
                yield return row;
            }
        }
    }

    // Blocks are cut where a cue or a command falls, so that each comes just before its sample.
    private static IEnumerable<SessionEvent> Events(Recording recording, RecordedSignal signal, RecordedCommands commands)
    {
        var source = new StreamOpened(LslStreams.DescribeEeg(signal.Name, signal.Layout)) { Layout = signal.Layout, IsDejittered = true };
        var cues = new Queue<Cue>(recording.Markers);
        var width = signal.Layout.Channels.Count;
        var sample = 0L;
        bool IsCueDue(double time) => cues.TryPeek(out var cue) && cue.Time <= time;

        yield return source;
        foreach (var (values, times, afterGap) in signal.Read())
        {
            for (int start = 0, end; start < times.Length; sample += end - start, start = end)
            {
                foreach (var command in commands.Before(sample, afterGap && start == 0))
                {
                    yield return command;
                }

                while (IsCueDue(times.Span[start]))
                {
                    yield return new CueReceived(cues.Dequeue(), CueOrigin.Markers);
                }

                end = start + 1;
                while (end < times.Length && !IsCueDue(times.Span[end]) && !commands.IsDue(sample + end - start))
                {
                    end++;
                }

                yield return new SampleChunk(source, sample, values[(start * width)..(end * width)], times[start..end], 0, 0);
            }
        }
    }

    private sealed class RowQueue(Action<Adaptation> adapted) : Queue<Decision>, ISessionSink
    {
        public void Write(SessionEvent e)
        {
            if (e is Decided row)
            {
                Enqueue(row.Decision);
            }
            else if (e is Adapted({ } adaptation))
            {
                adapted(adaptation);
            }
        }
    }
}

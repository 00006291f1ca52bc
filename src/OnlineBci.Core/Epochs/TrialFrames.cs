using System.Numerics.Tensors;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Epochs;

/// <summary>A stretch of the cleaned signal at a set time in a trial.</summary>
/// <param name="Trial">The index of its epoch.</param>
/// <param name="Position">Which of the trial's frames it is.</param>
/// <param name="Samples">Samples × channels, in µV. They are valid until the next frame.</param>
internal readonly record struct TrialFrame(int Trial, int Position, Matrix Samples);

/// <summary>Cuts frames that are locked to the cues, which the Decoder's windows are not.</summary>
internal static class TrialFrames
{
    // The mean of fewer channels is too much like each of them to serve as a reference.
    private const int LeastChannelsToAverage = 8;

    /// <summary>Whether the frames have the common average reference, and not the recorded one.</summary>
    public static bool AreAveraged(TrainingSet data) => data.Montage.Channels.Length >= LeastChannelsToAverage;

    /// <summary>The frames in order of time, without those that touch an artifact, a gap or an end of the recording.</summary>
    /// <param name="data">The hops and trials.</param>
    /// <param name="length">The samples in a frame.</param>
    /// <param name="startsOf">When a trial's frames start, in seconds after its cue.</param>
    public static IEnumerable<TrialFrame> Cut(TrainingSet data, int length, Func<Epoch, IEnumerable<double>> startsOf)
    {
        var rate = data.Montage.Rate;
        var wanted = new Queue<(int Run, double End, int Trial, int Position)>(data.Epochs
            .SelectMany((epoch, trial) =>
                startsOf(epoch).Select((start, i) => (epoch.Run, epoch.Start + start + (length / rate), trial, i)))
            .Order());
        var replay = new HopReplay(data, [Band.Unfiltered]);
        var history = new Matrix(length + replay.Samples, data.Montage.Channels.Length);
        var frame = new Matrix(length, history.Columns);
        var goodRows = 0;
        foreach (var hop in replay.Hops().Select(i => data.Windows[i]))
        {
            goodRows = hop.IsUsable && !hop.Hop.Fresh ? goodRows : 0;
            if (!hop.IsUsable)
            {
                continue;
            }

            var added = goodRows == 0 ? replay.Samples : Math.Min(hop.NewSamples.Length / history.Columns, replay.Samples);
            Append(history, replay.Window(Band.Unfiltered), added, AreAveraged(data));
            goodRows = Math.Min(goodRows + added, history.Rows);
            while (wanted.TryPeek(out var next) && (next.Run, next.End).CompareTo((hop.Run, hop.End + Epoch.Slack)) <= 0)
            {
                wanted.Dequeue();
                if (next.Run == hop.Run && Math.Round((hop.End - next.End) * rate) + length is var back && back <= goodRows)
                {
                    history.Elements.Slice((history.Rows - (int)back) * history.Stride, frame.Elements.Length).CopyTo(frame.Elements);
                    yield return new(next.Trial, next.Position, frame);
                }
            }
        }
    }

    // Moves the history up, and ends it with the window's last rows.
    private static void Append(Matrix history, Matrix window, int rows, bool averaged)
    {
        history.Elements[(rows * history.Stride)..].CopyTo(history.Elements);
        for (var back = rows; back > 0; back--)
        {
            var sample = window[window.Rows - back];
            var reference = averaged ? TensorPrimitives.Sum<double>(sample) / sample.Length : 0;
            TensorPrimitives.Subtract(sample, reference, history[history.Rows - back]);
        }
    }
}

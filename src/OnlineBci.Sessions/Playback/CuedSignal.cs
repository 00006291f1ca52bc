using System.Numerics.Tensors;
using OnlineBci.Recordings;
using OnlineBci.Recordings.Files;
using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Sessions.Playback;

/// <summary>A signal to be played or saved. Cues join the queue while the blocks are read, each before the block that it is in.</summary>
[Experimental("OBCI001")]
public sealed record CuedSignal(SignalLayout Layout, IEnumerable<SampleBlock> Blocks, Queue<Cue> Cues)
{
    /// <summary>A recording, once or in endless rounds. Each round starts one sample period after the last.</summary>
    public static CuedSignal Of(Recording recording, RecordedSignal signal, bool endless)
    {
        var due = new Queue<Cue>();
        return new(signal.Layout, Rounds(signal, recording.Cues, due, endless), due);
    }

    /// <summary>Saves what <see cref="StreamPlayer"/> would send, and returns the path. A stop leaves a shorter, whole file.</summary>
    public string Save(string path, string name, TimeProvider time, CancellationToken stop)
    {
        using var file = NewFile.Create(path, time.GetLocalNow());
        using var buffered = new BufferedStream(file, bufferSize: 1 << 18);
        var xdf = new XdfWriter(chunk => buffered.Write(chunk), time.GetLocalNow());
        var signal = xdf.AddStream(LslStreams.DescribeEeg(name, Layout).ToXml());
        var markers = xdf.AddStream(LslStreams.DescribeMarkers($"{name}-Markers").ToXml());
        xdf.AddClockOffset(signal, 0, 0);
        xdf.AddClockOffset(markers, 0, 0);
        var durations = xdf.AddStream(LslStreams.DescribeDurations($"{name}-Markers").ToXml());
        xdf.AddClockOffset(durations, 0, 0);
        foreach (var block in Blocks.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            while (Cues.TryDequeue(out var cue))
            {
                xdf.Add(markers, cue.Label, cue.Time);
                xdf.Add(durations, CueDurations.Encode(cue), cue.Time);
            }

            xdf.Add<float>(signal, block.Values.Span, block.Times.Span);
        }

        xdf.Finish();
        return file.Name;
    }

    private static IEnumerable<SampleBlock> Rounds(RecordedSignal signal, IReadOnlyList<Cue> cues, Queue<Cue> due, bool endless)
    {
        double[] times = [];
        var shift = 0.0;
        do
        {
            // Cues that lay past the end of the last round are still waiting, and must not hold up this round's.
            Cue[] waiting = [.. due.Concat(cues.Select(cue => cue with { Time = cue.Time + shift })).OrderBy(cue => cue.Time)];
            due.Clear();
            Array.ForEach(waiting, due.Enqueue);

            double first = double.NaN, last = double.NaN;
            foreach (var block in signal.Read().Where(block => !block.Times.IsEmpty))
            {
                first = double.IsNaN(first) ? block.Times.Span[0] : first;
                last = block.Times.Span[^1];
                times = times.Length < block.Times.Length ? new double[block.Times.Length] : times;
                TensorPrimitives.Add(block.Times.Span, shift, times);
                yield return block with { Times = times.AsMemory(0, block.Times.Length) };
            }

            shift += last - first + (signal.Layout.Rate > 0 ? 1 / signal.Layout.Rate : 1);
        }
        while (endless && double.IsFinite(shift));
    }
}

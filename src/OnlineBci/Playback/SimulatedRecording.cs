using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;
using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Playback;

/// <summary>Saves what <see cref="StreamPlayer"/> would have sent, as fast as it comes.</summary>
internal static class SimulatedRecording
{
    /// <summary>Returns the file's path. A stop leaves a shorter, whole file.</summary>
    public static string Write(
        string path, string name, SignalLayout layout, IEnumerable<SampleBlock> blocks, Queue<Cue> cues, CancellationToken stop)
    {
        using var file = NewFile.Create(path, DateTimeOffset.Now);
        using var buffered = new BufferedStream(file, 1 << 18);
        var xdf = new XdfWriter(chunk => buffered.Write(chunk), DateTimeOffset.Now);
        var signal = xdf.AddStream(StreamPlayer.DescribeSignal(name, layout).ToXml());
        var markers = xdf.AddStream(StreamPlayer.DescribeMarkers(name).ToXml());
        xdf.AddClockOffset(signal, 0, 0);
        xdf.AddClockOffset(markers, 0, 0);
        foreach (var block in blocks.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            while (cues.TryDequeue(out var cue))
            {
                xdf.Add(markers, cue.Label, cue.Time);
            }

            xdf.Add<float>(signal, block.Values.Span, block.Times.Span);
        }

        xdf.Finish();
        return file.Name;
    }
}

using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Sessions.Playback;

/// <summary>Plays a signal and its cues as an amplifier and a stimulus program would send them.</summary>
[Experimental("OBCI001")]
public sealed class StreamPlayer(ILslBackend lsl, string name, CuedSignal signal) : IDisposable
{
    // Amplifiers deliver in chunks too, and every wake-up costs.
    private const double ChunkSeconds = 0.02;

    // Whoever wants both streams connects to one a moment after the other.
    private const double MarkerReaderGraceSeconds = 0.7;

    private readonly IOutlet _eeg = lsl.CreateOutlet(LslStreams.DescribeEeg(name, signal.Layout));
    private readonly IOutlet _markers = lsl.CreateOutlet(LslStreams.DescribeMarkers($"{name}-Markers"));
    private readonly IOutlet _durations = lsl.CreateOutlet(LslStreams.DescribeDurations($"{name}-Markers"));

    // The time of the first sample: in the signal, and on the LSL clock.
    private double? _origin;
    private double _start;

    /// <summary>The stream of cues.</summary>
    public StreamInfo Markers => _markers.Info;

    /// <summary>Returns once the EEG has a reader.</summary>
    public void WaitForReader(CancellationToken stop)
    {
        WaitForReader(_eeg, double.PositiveInfinity, stop);
        WaitForReader(_markers, lsl.Now + MarkerReaderGraceSeconds, stop);
        WaitForReader(_durations, lsl.Now + (_markers.HasReaders ? MarkerReaderGraceSeconds : 0), stop);
    }

    /// <summary>Sends each sample and cue when the clock says so, and no error adds up. Stamps keep their spacing at any speed.</summary>
    public void Play(double speed, CancellationToken stop)
    {
        var width = signal.Layout.Channels.Count;
        var size = (int)Math.Clamp(ChunkSeconds * speed * signal.Layout.Rate, 1, Array.MaxLength / 2);
        double[] stamps = [];
        foreach (var block in signal.Blocks.Where(block => !block.Times.IsEmpty))
        {
            _start = _origin is null ? lsl.Now : _start;
            _origin ??= block.Times.Span[0];
            for (var at = 0; at < block.Times.Length; at += size)
            {
                var times = block.Times.Span.Slice(at, Math.Min(size, block.Times.Length - at));
                if (!SendCues(times[^1], speed, stop) || !SleepUntil(times[^1], speed, stop))
                {
                    return;
                }

                stamps = stamps.Length < times.Length ? new double[times.Length] : stamps;
                for (var i = 0; i < times.Length; i++)
                {
                    stamps[i] = _start + Elapsed(times[i]);
                }

                _eeg.Push(block.Values.Span.Slice(at * width, times.Length * width), stamps.AsSpan(0, times.Length));
            }
        }

        // Cues after the last sample, such as the end of the session, are not waited for.
        SendCues(double.PositiveInfinity, double.PositiveInfinity, stop);
    }

    /// <summary>Closes its streams.</summary>
    public void Dispose()
    {
        _durations.Dispose();
        _markers.Dispose();
        _eeg.Dispose();
    }

    private double Elapsed(double time) => time - (_origin ?? 0);

    private bool SendCues(double until, double speed, CancellationToken stop)
    {
        while (signal.Cues.TryPeek(out var cue) && cue.Time <= until && SleepUntil(cue.Time, speed, stop))
        {
            var stamp = _start + Elapsed(cue.Time);
            _durations.Push([CueDurations.Encode(cue)], stamp);
            _markers.Push([signal.Cues.Dequeue().Label], stamp);
        }

        return !stop.IsCancellationRequested;
    }

    private bool SleepUntil(double time, double speed, CancellationToken stop)
    {
        // On Windows a wait can end up to a timer tick early, and nothing may leave before its stamp.
        while (!stop.IsCancellationRequested && _start + (Elapsed(time) / speed) - lsl.Now is > 0 and var wait)
        {
            stop.WaitHandle.WaitOne((int)Math.Min(Math.Ceiling(wait * 1000), int.MaxValue));
        }

        return !stop.IsCancellationRequested;
    }

    private void WaitForReader(IOutlet outlet, double deadline, CancellationToken stop)
    {
        while (!outlet.HasReaders && lsl.Now < deadline && !stop.IsCancellationRequested)
        {
            stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(ChunkSeconds));
        }
    }
}

using System.Runtime.InteropServices;
using static OnlineBci.Lsl.Native.Liblsl;

namespace OnlineBci.Lsl.Native;

/// <summary>
/// An inlet of the native library. It pulls sample by sample: a chunk pull waits until full, and loses its samples on an error.
/// </summary>
internal sealed class LiblslInlet(InletHandle handle, StreamInfo info, Action<InletHandle> close) : Inlet(info)
{
    /// <summary>A native wait cannot be interrupted, so this bounds how long a pull outlives <see cref="Dispose"/>.</summary>
    private const double LongestWaitSeconds = 0.25;

    private readonly nint[] _pointers = new nint[info.ChannelCount];
    private readonly uint[] _lengths = new uint[info.ChannelCount];
    private Action<InletHandle>? _close = close;

    // The first request starts the probes.
    private double _offset = MeasureOffset(handle) ?? double.NaN;

    public override double? ClockOffset
    {
        get
        {
            if (_close is not null && MeasureOffset(handle) is { } measured)
            {
                _offset = measured;
            }

            return double.IsNaN(_offset) ? null : _offset;
        }
    }

    public override void Dispose() => Interlocked.Exchange(ref _close, null)?.Invoke(handle);

    protected override bool Read(Span<byte> numbers, Span<string> texts, Deadline deadline, out double stamp)
    {
        do
        {
            ObjectDisposedException.ThrowIf(_close is null, this);
            var error = 0;
            var wait = Math.Min(deadline.Left.TotalSeconds, LongestWaitSeconds);
            stamp = texts.IsEmpty
                ? lsl_pull_sample_v(handle, numbers, numbers.Length, wait, ref error)
                : PullTexts(texts, wait, ref error);
            ObjectDisposedException.ThrowIf(_close is null, this);
            if (error is not (0 or TimedOut))
            {
                throw new LslException(Describe(error));
            }
        }
        while (stamp == 0 && !deadline.Passed);

        return stamp != 0;
    }

    private static double? MeasureOffset(InletHandle inlet)
    {
        var error = 0;
        return lsl_time_correction(inlet, timeout: 0, ref error) is var offset && error == 0 ? offset : null;
    }

    private double PullTexts(Span<string> texts, double wait, ref int error)
    {
        var stamp = lsl_pull_sample_buf(handle, _pointers, _lengths, texts.Length, wait, ref error);
        if (error != 0)
        {
            return 0;
        }

        // Every slot is allocated, even on a timeout.
        var longest = _lengths.Max();
        for (var k = 0; k < texts.Length; k++)
        {
            texts[k] = longest <= LslLimits.StringBytes ? Marshal.PtrToStringUTF8(_pointers[k], (int)_lengths[k]) : "";
            lsl_destroy_string(_pointers[k]);
        }

        return longest <= LslLimits.StringBytes
            ? stamp
            : throw new LslException($"A string has {longest} bytes; the limit is {LslLimits.StringBytes}.");
    }
}

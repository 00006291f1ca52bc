using System.Runtime.InteropServices;
using System.Text;
using static OnlineBci.Lsl.Native.Liblsl;

namespace OnlineBci.Lsl.Native;

/// <summary>An outlet of the native library.</summary>
internal sealed class LiblslOutlet(OutletHandle handle, StreamInfo info) : Outlet(info, lsl_local_clock)
{
    // liblsl discards its queue on closing and does not show it, so we reckon with a slow writer.
    private const double SecondsPerSample = 200e-6, SecondsPerByte = 20e-9;

    private Deadline _drained;

    public override bool HasReaders => !handle.IsClosed && lsl_have_consumers(handle) != 0;

    protected override bool HasBacklog => !_drained.Passed;

    protected override void Send(ReadOnlySpan<byte> values, ReadOnlySpan<double> stamps)
    {
        for (var s = 0; s < stamps.Length; s++)
        {
            var flush = s == stamps.Length - 1 ? 1 : 0;
            NoteSent(lsl_push_sample_vtp(handle, values.Slice(s * SampleBytes, SampleBytes), stamps[s], flush), SampleBytes);
        }
    }

    protected override void Send(ReadOnlySpan<string> sample, double stamp)
    {
        var texts = new nint[sample.Length];
        var lengths = new uint[sample.Length];
        try
        {
            for (var k = 0; k < sample.Length; k++)
            {
                texts[k] = Marshal.StringToCoTaskMemUTF8(sample[k]);
                lengths[k] = (uint)Encoding.UTF8.GetByteCount(sample[k]);
            }

            NoteSent(lsl_push_sample_buftp(handle, texts, lengths, stamp, flush: 1), lengths.Sum(length => length));
        }
        finally
        {
            Array.ForEach(texts, Marshal.FreeCoTaskMem);
        }
    }

    protected override void Close() => handle.Dispose();

    private void NoteSent(int error, long bytes)
    {
        if (error < 0)
        {
            throw new LslException($"Cannot send to the stream '{Info.Name}'. {Describe(error)}");
        }

        _drained = new Deadline(Math.Max(_drained.At, Deadline.Now) + SecondsPerSample + (bytes * SecondsPerByte));
    }
}

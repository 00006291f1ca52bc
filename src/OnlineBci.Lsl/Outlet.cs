using System.Runtime.InteropServices;
using System.Text;

namespace OnlineBci.Lsl;

/// <summary>What the outlets of both back ends share: checks, conversion, stamps and an orderly end.</summary>
internal abstract class Outlet(StreamInfo info, Func<double> clock) : IOutlet
{
    /// <summary>A liblsl reader discards what it has not pulled when its connection closes, so it gets this long to pull.</summary>
    private const double GraceSeconds = 0.25;
    private const int DrainPollMilliseconds = 5;

    private readonly Lock _pushing = new();
    private byte[] _converted = [];
    private string[] _texts = [];
    private double[] _times = [];
    private double _lastStamp;
    private Deadline _quiet;
    private bool _disposed;

    public StreamInfo Info { get; } = info;

    public abstract bool HasReaders { get; }

    protected int SampleBytes => Info.ChannelCount * Info.Format.ValueBytes();

    public void Push<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> stamps)
        where T : unmanaged => Push(MemoryMarshal.AsBytes(values), [], SampleValues.FormatOf<T>(), stamps);

    public void Push(ReadOnlySpan<string> sample, double stamp) => Push([], sample, ChannelFormat.String, [stamp]);

    public void Dispose()
    {
        lock (_pushing)
        {
            if (_disposed)
            {
                return;
            }

            _disposed = true;
        }

        var limit = Deadline.After(LslLimits.Drain);
        while (HasReaders && !limit.Passed && (HasBacklog || !_quiet.Passed))
        {
            _quiet = HasBacklog ? Deadline.After(GraceSeconds) : _quiet;
            Thread.Sleep(DrainPollMilliseconds);
        }

        Close();
    }

    /// <summary>Whether samples still wait to be written to a reader.</summary>
    protected abstract bool HasBacklog { get; }

    /// <summary>Sends numbers in the stream's format and native byte order. Calls never overlap.</summary>
    protected abstract void Send(ReadOnlySpan<byte> values, ReadOnlySpan<double> stamps);

    protected abstract void Send(ReadOnlySpan<string> sample, double stamp);

    protected abstract void Close();

    private static void CheckSize(ReadOnlySpan<string> sample)
    {
        long total = 0;
        foreach (var text in sample)
        {
            var size = Encoding.UTF8.GetByteCount(text);
            total += size + LslLimits.PrefixBytes;
            if (size > LslLimits.StringBytes || total > LslLimits.SampleBytes)
            {
                throw new LslException(
                    $"The text is too long: the limits are {LslLimits.StringBytes} bytes a value, {LslLimits.SampleBytes} a sample.");
            }
        }
    }

    private void Push(ReadOnlySpan<byte> numbers, ReadOnlySpan<string> texts, ChannelFormat given, ReadOnlySpan<double> stamps)
    {
        var values = given == ChannelFormat.String ? texts.Length : numbers.Length / given.ValueBytes();
        if (values != (long)stamps.Length * Info.ChannelCount)
        {
            throw new ArgumentException(
                $"Got {values} values for {stamps.Length} samples of {Info.ChannelCount} channels.", nameof(stamps));
        }

        CheckSize(texts);
        lock (_pushing)
        {
            stamps = Stamp(stamps);
            if (Info.Format == ChannelFormat.String)
            {
                var sample = Scratch.Take(ref _texts, Info.ChannelCount);
                for (var s = 0; s < stamps.Length; s++)
                {
                    SampleValues.ToText(numbers[(s * Info.ChannelCount * given.ValueBytes())..], texts, given, sample);
                    Send(sample, stamps[s]);
                }
            }
            else if (given == Info.Format)
            {
                Send(numbers, stamps);
            }
            else
            {
                var target = Scratch.Take(ref _converted, stamps.Length * SampleBytes);
                SampleValues.ToNumbers(numbers, texts, given, target, Info.Format);
                Send(target, stamps);
            }
        }
    }

    /// <summary>Fills in LSL's special stamps, which must never reach the wire: 0 is now, and -1 a period after the last.</summary>
    private ReadOnlySpan<double> Stamp(scoped ReadOnlySpan<double> stamps)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        _quiet = Deadline.After(GraceSeconds);
        var result = Scratch.Take(ref _times, stamps.Length);
        for (var s = 0; s < stamps.Length; s++)
        {
            result[s] = _lastStamp = stamps[s] switch
            {
                -1 when _lastStamp != 0 => _lastStamp + (Info.Rate > 0 ? 1 / Info.Rate : 0),
                0 or -1 => clock(),
                var stamp => stamp,
            };
        }

        return result;
    }
}

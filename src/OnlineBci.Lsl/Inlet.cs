using System.Runtime.InteropServices;

namespace OnlineBci.Lsl;

/// <summary>What the inlets of both back ends share: checks, conversion, and the rule that samples come before the loss.</summary>
internal abstract class Inlet(StreamInfo info) : IInlet
{
    private readonly byte[] _numbers = new byte[info.ChannelCount * info.Format.ValueBytes()];
    private readonly string[] _texts = new string[info.Format == ChannelFormat.String ? info.ChannelCount : 0];
    private LslException? _loss;

    public StreamInfo Info { get; } = info;

    public abstract double? ClockOffset { get; }

    public int Pull<T>(Span<T> values, Span<double> stamps, TimeSpan timeout)
        where T : unmanaged
    {
        // A wrong type is refused before it can cost a sample.
        _ = SampleValues.FormatOf<T>();
        return Pull(values, stamps, timeout, static (inlet, sample) =>
            SampleValues.ToNumbers(
                inlet._numbers, inlet._texts, inlet.Info.Format, MemoryMarshal.AsBytes(sample), SampleValues.FormatOf<T>()));
    }

    public int Pull(Span<string> values, Span<double> stamps, TimeSpan timeout) =>
        Pull(values, stamps, timeout, static (inlet, sample) =>
            SampleValues.ToText(inlet._numbers, inlet._texts, inlet.Info.Format, sample));

    public abstract void Dispose();

    /// <summary>Reads one sample into whichever of the two spans the stream's format uses. False if none came by the deadline.</summary>
    /// <exception cref="LslException">The feed has ended or is damaged.</exception>
    protected abstract bool Read(Span<byte> numbers, Span<string> texts, Deadline deadline, out double stamp);

    private int Pull<T>(Span<T> values, Span<double> stamps, TimeSpan timeout, Action<Inlet, Span<T>> store)
    {
        var room = Math.Min(values.Length / Info.ChannelCount, stamps.Length);
        if (room == 0)
        {
            throw new ArgumentException(
                $"{values.Length} values and {stamps.Length} stamps hold no sample of {Info.ChannelCount} channels.", nameof(values));
        }

        var deadline = Deadline.After(timeout);
        var count = 0;
        try
        {
            for (; _loss is null && count < room && Read(_numbers, _texts, count == 0 ? deadline : default, out var stamp); count++)
            {
                stamps[count] = stamp;
                store(this, values.Slice(count * Info.ChannelCount, Info.ChannelCount));
            }
        }
        catch (LslException e)
        {
            _loss = e;
        }

        return count > 0 || _loss is null
            ? count
            : throw new StreamLostException($"The stream '{Info.Name}' is lost. {_loss.Message}", _loss);
    }
}

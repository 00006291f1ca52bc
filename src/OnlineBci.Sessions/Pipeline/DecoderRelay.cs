namespace OnlineBci.Sessions.Pipeline;

/// <summary>Changes from one Decoder to another between two windows: the old one goes on until the new one has its first.</summary>
internal sealed class DecoderRelay(Decoder first)
{
    private Decoder? _next;
    private long _samples;
    private long _samplesOfNext;
    private double _secondsSinceRow;

    public Decoder Current { get; private set; } = first;

    /// <summary>The time of the last sample as the current Decoder counts it: from the first that it took after its reset.</summary>
    public double Elapsed => (_samples - 1) / Current.Layout.Rate;

    /// <summary>Starts a new Decoder on the samples that follow.</summary>
    public void HandOver(Decoder next)
    {
        _next = next;
        _samplesOfNext = 0;
    }

    public void Reset()
    {
        Current = _next ?? Current;
        Current.Reset();
        _next = null;
        _samples = 0;
    }

    /// <inheritdoc cref="Decoder.Push"/>
    public bool Push(ReadOnlySpan<double> sample, out Decision decision)
    {
        _samples++;
        _samplesOfNext++;
        _secondsSinceRow += 1 / Current.Layout.Rate;
        bool ended;
        if (_next is not null && _next.Push(sample, out decision) && decision.Quality != Quality.Gap)
        {
            Current = _next;
            _next = null;
            _samples = _samplesOfNext;

            // Where the two do not hop in step, the old one may just have given this hop's row.
            ended = _secondsSinceRow > Current.Model.Settings.HopSeconds / 2;
        }
        else
        {
            ended = Current.Push(sample, out decision);
        }

        _secondsSinceRow = ended ? 0 : _secondsSinceRow;
        return ended;
    }
}

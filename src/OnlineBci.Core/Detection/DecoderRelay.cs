namespace OnlineBci.Core.Detection;

/// <summary>Changes from one Decoder to another between two windows: the old one goes on until the new one has its first.</summary>
internal sealed class DecoderRelay(Decoder first)
{
    private Decoder? _next;
    private double _secondsSinceRow;

    public Decoder Current { get; private set; } = first;

    /// <summary>Starts a new Decoder on the samples that follow.</summary>
    public void HandOver(Decoder next) => _next = next;

    public void Reset()
    {
        Current = _next ?? Current;
        _next = null;
        Current.Reset();
    }

    /// <inheritdoc cref="Decoder.Push"/>
    public bool Push(ReadOnlySpan<double> sample, out Decision decision)
    {
        _secondsSinceRow += 1 / Current.Layout.Rate;
        bool ended;
        if (_next is not null && _next.Push(sample, out decision) && decision.Quality != Quality.Gap)
        {
            // Where the two do not hop in step, the old one may just have given this hop's row.
            Current = _next;
            _next = null;
            ended = _secondsSinceRow > Current.Model.Content.Settings.HopSeconds / 2;
        }
        else
        {
            ended = Current.Push(sample, out decision);
        }

        _secondsSinceRow = ended ? 0 : _secondsSinceRow;
        return ended;
    }
}

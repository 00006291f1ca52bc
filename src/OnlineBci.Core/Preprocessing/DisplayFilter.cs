using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Prepares channels for a person to look at: in microvolts about their first value, and causally filtered.</summary>
[Experimental(Preview.Id)]
public sealed class DisplayFilter
{
    private readonly ChannelCheck _check;
    private readonly IirFilter _filter;
    private readonly Matrix _row;

    /// <summary>Frequencies are in Hz, and 0 leaves a filter out. So does a notch that the signal's rate cannot hold.</summary>
    /// <param name="layout">The signal.</param>
    /// <param name="highPass">The cut-off of a Butterworth high-pass of order 2.</param>
    /// <param name="notch">The mains frequency, 50 or 60.</param>
    public DisplayFilter(SignalLayout layout, double highPass, double notch)
        : this(layout, [.. HighPass(highPass, layout.Rate), .. Notch(notch, layout.Rate)])
    {
    }

    internal DisplayFilter(SignalLayout layout, Biquad[] sections)
    {
        var channels = layout.Channels.Count;
        _check = new(layout, [.. Enumerable.Range(0, channels)], windowSeconds: 0);
        _filter = new(sections, channels);
        _row = new(1, channels);
    }

    /// <summary>Starts afresh, as after a gap.</summary>
    public void Reset()
    {
        _check.Reset();
        _filter.Reset();
    }

    /// <summary>Filters one sample. A NaN counts as the value before it. The result is valid until the next call.</summary>
    public ReadOnlySpan<double> Step(ReadOnlySpan<double> sample)
    {
        _check.Take(sample, _row);
        _filter.Step(_row, 0, _row, 0);
        return _row[0];
    }

    private static IEnumerable<Biquad> HighPass(double cutoff, double rate) =>
        cutoff > 0 && cutoff < rate / 2 ? [FilterDesign.HighPass(cutoff, rate)] : [];

    private static IEnumerable<Biquad> Notch(double mains, double rate) =>
        FilterDesign.Mains(rate).Contains(mains) ? [FilterDesign.Notch(mains, rate)] : [];
}

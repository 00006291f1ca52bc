using MathNet.Numerics.Statistics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Finds the power of 1000 by which the declared unit of EEG is wrong, without a model to compare it with.</summary>
[Experimental(Preview.Id)]
public sealed class DisplayUnit(SignalLayout layout)
{
    private const double TypicalMicrovolts = 10;

    private readonly int[] _eeg = layout.Rate > 2 * Band.Rhythms.High ? layout.ChannelsOf(ChannelKind.Eeg) : [];
    private readonly UnitGuess _guess = new(hopSeconds: 1);

    // Offset, drift and hum can have any size, so only the rhythms count.
    private readonly DisplayFilter _filter =
        new(layout, [.. FilterDesign.Cleaning(layout.Rate), .. FilterDesign.BandPass(Band.Rhythms, layout.Rate)]);

    /// <summary>The factor on top of the declared unit: 1 if that is right.</summary>
    public double Scale => _guess.Scale;

    /// <summary>Looks at the next second of all the signal's channels.</summary>
    public void Observe(ReadOnlySpan<double> samples)
    {
        var width = layout.Channels.Count;
        var length = samples.Length / width;
        var settled = length / 2;
        var powers = new double[_eeg.Length];
        _filter.Reset();
        for (var t = 0; t < length; t++)
        {
            var filtered = _filter.Step(samples.Slice(t * width, width));
            for (var i = 0; i < _eeg.Length && t >= settled; i++)
            {
                powers[i] += filtered[_eeg[i]] * filtered[_eeg[i]] / (length - settled);
            }
        }

        // What a filter leaves of a flat channel is tiny, but not zero.
        const double LeastPower = 1e-30;
        _guess.Observe(Math.Sqrt(powers.Where(power => power > LeastPower).Median()) / TypicalMicrovolts);
    }
}

using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Studies;

/// <summary>
/// How the source behind a spatial filter shows at the electrodes: the covariance times the filter, after Haufe and others (2014).
/// The filter itself would mislead, as it also weighs channels in order to cancel their noise.
/// </summary>
/// <param name="Name">The kind of filter.</param>
/// <param name="Band">Its band.</param>
/// <param name="Microvolts">At each channel, for one standard deviation of the source. The sign is arbitrary; the peak is positive.</param>
/// <param name="PowerChange">The source's power in imagery against rest, in percent, on the windows that the filter was fitted on.</param>
[Experimental(Preview.Id)]
public sealed record SpatialPattern(string Name, Band Band, double[] Microvolts, double PowerChange)
{
    /// <summary>For each set of filters, the patterns of the <paramref name="count"/> sources that move its score most.</summary>
    internal static SpatialPattern[] Of(TrainingSet data, HashSet<int> windows, SourceFilters[] sets, int count)
    {
        var replay = new HopReplay(data, sets.Select(set => set.Band));
        var tallies = Array.ConvertAll(sets, set => new Tally(set, replay.Samples, data.Montage.Channels.Length));
        foreach (var i in replay.Hops().Where(windows.Contains))
        {
            foreach (var (set, tally) in sets.Zip(tallies))
            {
                tally.Add(replay.Window(set.Band), data.StateOf(i));
            }
        }

        return [.. tallies.SelectMany(tally => tally.Patterns(TrialFrames.AreAveraged(data)).Take(count))];
    }

    /// <summary>Sums the sources' powers, and their covariances with the channels.</summary>
    private sealed class Tally
    {
        private readonly SourceFilters _set;
        private readonly int _channels;
        private readonly Matrix _filters;
        private readonly Matrix _stacked;
        private readonly Matrix _sources;
        private readonly Matrix _product;
        private readonly Matrix _products;
        private readonly List<(MentalState State, double Weight, double[] Powers)> _windows = [];

        public Tally(SourceFilters set, int samples, int channels)
        {
            _set = set;
            _channels = channels;
            _filters = Matrix.FromRows(set.Filters).Transposed();
            _stacked = new(samples - set.Lag, _filters.Rows);
            _sources = new(_stacked.Rows, _filters.Columns);
            _product = new(_filters.Rows, _filters.Columns);
            _products = _product.Clone();
        }

        public void Add(Matrix window, MentalState state)
        {
            for (var t = 0; t < _stacked.Rows; t++)
            {
                window[t + _set.Lag].CopyTo(_stacked[t]);
                window[t].CopyTo(_stacked[t][^_channels..]);
            }

            Products.Multiply(_stacked, _filters, _sources);
            Products.TransposeMultiply(_stacked, _sources, _product);

            // A window counts for less the louder it is, so that no burst can steer the pattern.
            var weight = 1 / (Vectors.Dot(window.Elements, window.Elements) + Vectors.Tiny);
            _products.Add(_product, weight / _stacked.Rows);
            var powers = new double[_sources.Columns];
            for (var input = 0; input < _filters.Rows; input++)
            {
                Vectors.AddProducts(powers, _filters[input], _product[input]);
            }

            Vectors.Scale(powers, 1.0 / _stacked.Rows);
            _windows.Add((state, weight, powers));
        }

        public IEnumerable<SpatialPattern> Patterns(bool averaged)
        {
            double LogPower(MentalState state, int source) =>
                _windows.Where(one => one.State == state).Average(one => Math.Log(Math.Max(one.Powers[source], Vectors.Tiny)));
            var covariances = _products.Transposed().ToRows();
            var total = _windows.Sum(one => one.Weight);
            return from source in Enumerable.Range(0, covariances.Length)
                   let change = LogPower(MentalState.Imagery, source) - LogPower(MentalState.Rest, source)
                   orderby _set.Weights[source] * change descending
                   let spread = Math.Sqrt((_windows.Sum(one => one.Weight * one.Powers[source]) / total) + Vectors.Tiny)
                   let map = OnScalp(covariances[source], 1 / (spread * total), averaged)
                   select new SpatialPattern(_set.Name, _set.Band, map, 100 * (Math.Exp(change) - 1));
        }

        private double[] OnScalp(double[] covariances, double scale, bool averaged)
        {
            double[][] maps = [.. covariances.Chunk(_channels).Select(half =>
            {
                var reference = averaged ? half.Average() : 0;
                return Array.ConvertAll(half, value => scale * (value - reference));
            })];
            var map = maps[0];
            if (maps is [var now, var before])
            {
                // A lag gives two maps, a quarter of a period apart. This is the phase at which the source shows most.
                var phase = Math.Atan2(2 * Vectors.Dot(now, before), Vectors.Dot(now, now) - Vectors.Dot(before, before)) / 2;
                map = [.. now.Zip(before, (a, b) => (Math.Cos(phase) * a) + (Math.Sin(phase) * b))];
            }

            Vectors.Scale(map, map.MaxBy(Math.Abs) < 0 ? -1 : 1);
            return map;
        }
    }
}

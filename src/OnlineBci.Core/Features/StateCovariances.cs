using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Features;

/// <summary>
/// The robust mean covariance of each state. With a lag, each sample is stacked on the one that many before it, as in
/// <see cref="LogCovariance"/>. The means take two passes, between which a small calibration's covariances are kept.
/// </summary>
internal sealed class StateCovariances(BandWindows band, int lag)
{
    // A fixed number, so that the order of the sums does not depend on the machine.
    private const int Batches = 4;

    private const int KeptBytes = 32 << 20;

    private readonly int _size = band.Data.Montage.Channels.Length * (lag > 0 ? 2 : 1);
    private readonly float[]?[] _kept = new float[]?[band.Data.Windows.Length];

    /// <summary>The upper triangle of each window's covariance times its length, with its floor, in one reused array.</summary>
    private IEnumerable<double[]> Scatters(IEnumerable<int> windows)
    {
        Matrix window = band.NewSpace(), stacked = new(band.Samples - lag, _size), scatter = new(_size, _size);
        var triangle = new double[Triangle.Length(_size)];
        var keeps = (long)_kept.Length * triangle.Length * sizeof(float) <= KeptBytes;
        foreach (var i in windows)
        {
            Cores.ThrowIfCancelled();
            if (_kept[i] is { } kept)
            {
                yield return Singles.ToDoubles(kept, triangle);
                continue;
            }

            band.Load(i, window);
            for (var t = 0; t < stacked.Rows; t++)
            {
                window[t + lag].CopyTo(stacked[t]);
                window[t].CopyTo(stacked[t][^window.Columns..]);
            }

            Products.Upper(stacked, stacked, scatter, stacked.Rows);
            scatter.AddToDiagonal(LogCovariance.FloorOf(window) * stacked.Rows);
            Triangle.Pack(scatter, triangle);
            _kept[i] = keeps ? Singles.Of(triangle) : null;
            yield return triangle;
        }
    }

    /// <summary>
    /// The means over each of some sets of labelled windows, in arbitrary units. Each window is first divided by its size, so that
    /// artifacts cannot steer them: by its trace, then by its trace after whitening, which is one step of Tyler's estimator.
    /// </summary>
    public Dictionary<MentalState, Matrix>[] Means(params int[][] sets)
    {
        var rough = Means(sets, [.. sets.Select(_ => TraceWeights(Matrix.Identity(_size)))]);
        return Means(sets, Cores.Map(rough, means => TraceWeights(SymmetricEigen.Map(Matrix.Sum(means.Values), value => 1 / value))));
    }

    /// <summary>The means over the training windows of each fold, and of the final fit.</summary>
    public Dictionary<Fold, Dictionary<MentalState, Matrix>> OfEachFold(CrossValidation validation)
    {
        Fold[] folds = [validation.Whole, .. validation.Folds];
        return folds.Zip(Means([.. folds.Select(fold => fold.Training)])).ToDictionary();
    }

    // For half of tr(M C) from the upper triangle of C, in which each value off the diagonal stands for two.
    private static double[] TraceWeights(Matrix metric)
    {
        for (var i = 0; i < metric.Rows; i++)
        {
            metric[i, i] /= 2;
        }

        return Triangle.Pack(metric);
    }

    private Dictionary<MentalState, Matrix>[] Means(int[][] sets, double[][] weights)
    {
        Matrix[] MeansOf(MentalState state)
        {
            HashSet<int>[] members = [.. sets.Select(set => set.Where(i => band.Data.StateOf(i) == state).ToHashSet())];
            int[] all = [.. members.SelectMany(set => set).Distinct().Order()];
            var parts = Cores.Map([.. all.Chunk((all.Length / Batches) + 1)], batch => Shares(batch, members, weights));
            return [.. sets.Select((_, set) => Triangle.Unpack(parts.Select(part => part[set]).Aggregate((sum, share) =>
            {
                Vectors.AddScaled(sum, share, 1);
                return sum;
            })))];
        }

        var means = sets[0].Select(band.Data.StateOf).Distinct().Order().ToDictionary(state => state, MeansOf);
        return [.. sets.Select((_, set) => means.ToDictionary(state => state.Key, state => state.Value[set]))];
    }

    // What a batch of windows adds to each set's mean.
    private double[][] Shares(int[] batch, HashSet<int>[] members, double[][] weights)
    {
        double[][] shares = [.. members.Select(_ => new double[Triangle.Length(_size)])];
        foreach (var (window, scatter) in batch.Zip(Scatters(batch)))
        {
            for (var set = 0; set < shares.Length; set++)
            {
                if (members[set].Contains(window))
                {
                    Vectors.AddScaled(shares[set], scatter, 1 / Vectors.Dot(weights[set], scatter) / members[set].Count);
                }
            }
        }

        return shares;
    }
}

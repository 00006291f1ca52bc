using System.Numerics.Tensors;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;

namespace OnlineBci.Core.Features;

/// <summary>The <see cref="LogCovariance"/> of overlapping windows. Each sample is filtered once, and joins a running scatter.</summary>
internal sealed class RunningLogCovariance : RunningExtractor
{
    // Samples are taken this many at a time, which keeps them in the cache.
    private const int BlockRows = 48;

    private readonly LogCovarianceBranch _branch;
    private readonly LogCovariance _whole;
    private readonly RunningScatter _scatter;
    private readonly Matrix _filtered;
    private readonly Matrix _sum;

    // Each sample's sum of squares, as a ring.
    private readonly double[] _powers;

    // The samples that have been taken, as the bank counts them.
    private FilterBank? _bank;
    private long _start;
    private long _end;

    public RunningLogCovariance(LogCovarianceBranch branch, int samples)
    {
        var count = branch.Filters.Length;
        _branch = branch;
        _whole = new(branch.Filters, branch.Lag, samples);
        _scatter = new(samples, count);
        _filtered = new(BlockRows, count);
        _sum = new(count, count);
        _powers = new double[samples];
    }

    public override void Prepare(FilterBank bank, int missing)
    {
        var start = bank.Position + missing - _powers.Length;

        // A window that shares nothing with the last begins anew. Its first samples count only as the past of later ones.
        if (bank != _bank || _start < bank.Origin || start < _start || start + _branch.Lag > _end)
        {
            if (start + _branch.Lag > bank.Position)
            {
                return;
            }

            _bank = bank;
            _start = start;
            _end = start + _branch.Lag;
            _scatter.Clear();
            KeepPowers(bank.Recent(_branch.Band, start, _branch.Lag), start, 0, _branch.Lag);
        }

        if (start > _start)
        {
            _scatter.Dequeue((int)(start - _start));
            _start = start;
        }

        while (_end < bank.Position)
        {
            var count = (int)Math.Min(BlockRows, bank.Position - _end);
            var block = bank.Recent(_branch.Band, _end - _branch.Lag, _branch.Lag + count);
            KeepPowers(block, _end, _branch.Lag, count);
            _whole.Filter(block, count, _filtered);
            _scatter.Enqueue(_filtered, count);
            _end += count;
        }
    }

    public override void Extract(FilterBank bank, Span<double> features)
    {
        // A rebuilt channel borrows from the window's other end, so such windows share nothing.
        if (bank.Repairs)
        {
            _whole.Compute(bank.Clean(bank.Filtered(_branch.Band)), features);
            return;
        }

        Prepare(bank, missing: 0);
        _scatter.UpperTo(_sum);
        _whole.FromScatter(_sum, TensorPrimitives.Sum<double>(_powers), bank.UnitScale, features);
    }

    // The ring begins at the bank's origin, so that a sum is rounded alike after every fresh start.
    private void KeepPowers(Matrix block, long position, int firstRow, int count)
    {
        var at = (int)((position - _bank!.Origin) % _powers.Length);
        for (var row = firstRow; row < firstRow + count; row++, at = at + 1 == _powers.Length ? 0 : at + 1)
        {
            _powers[at] = Vectors.Dot(block[row], block[row]);
        }
    }
}

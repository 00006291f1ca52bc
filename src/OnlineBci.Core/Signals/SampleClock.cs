using System.Runtime.InteropServices;

namespace OnlineBci.Core.Signals;

/// <summary>
/// Dejitters the stamps of a regular stream and finds its gaps, causally and whatever the chunks.
/// </summary>
/// <remarks>
/// A line follows the stamps. A sample far off that line may follow a gap, or just have been stamped late; only the next samples
/// tell, so it is held back. If the stamps return to the line, nothing is missing. If they stay shifted, that is a gap.
/// Holding costs no time: a late chunk is followed at once by the rest, and after a gap no window is full yet.
/// </remarks>
[Experimental(Preview.Id)]
public sealed class SampleClock(int channels, double rate)
{
    private const double ConfirmSeconds = 0.75;
    private const double MaxHoldSeconds = 5;
    private const double TrackingSeconds = 10;
    private const double JitterSeconds = 2;
    private const double AssumedJitter = 0.025;

    private readonly List<double> _values = [];
    private readonly List<double> _stamps = [];
    private double[] _outValues = [];
    private double[] _outTimes = [];
    private double _time = double.NaN;
    private double _period = 1 / rate;
    private double _jitter = AssumedJitter;
    private long _tracked;
    private int _examined;
    private bool _afterGap;

    private enum Finding
    {
        Undecided,
        OnTheLine,
        Burst,
        Gap,
    }

    private double Tolerance => Math.Max(1.5 / rate, 0.004) + (4 * _jitter);

    /// <summary>Takes samples with their raw stamps, and gives those that are settled. Each block is valid until the next.</summary>
    public IEnumerable<SampleBlock> Add(ReadOnlySpan<double> values, ReadOnlySpan<double> stamps)
    {
        _values.AddRange(values);
        _stamps.AddRange(stamps);
        return Release(atEnd: false);
    }

    /// <summary>Gives the samples still held back, at the end of the stream.</summary>
    public IEnumerable<SampleBlock> Flush() => Release(atEnd: true);

    private IEnumerable<SampleBlock> Release(bool atEnd)
    {
        var finding = Finding.Gap;
        while (finding == Finding.Gap)
        {
            var settled = 0;
            while ((finding = Examine(settled, atEnd)) is Finding.OnTheLine or Finding.Burst)
            {
                // More samples than time has passed: none is missing, but the line must start again where they end.
                _time = finding == Finding.Burst ? _stamps[_examined - 1] - ((_examined - settled) * _period) : _time;
                for (; settled < _examined; settled++)
                {
                    _stamps[settled] = Follow(finding == Finding.Burst ? double.NaN : _stamps[settled]);
                }
            }

            if (settled > 0)
            {
                yield return Remove(settled);
            }

            if (finding == Finding.Gap)
            {
                _time = double.NaN;
                _examined = 0;
                _afterGap = true;
            }
        }
    }

    // Looks on from the first unsettled sample until it is clear what the samples before _examined are.
    private Finding Examine(int first, bool atEnd)
    {
        double Residual(int i) => _stamps[i] - (_time + ((i - first + 1) * _period));

        while (_examined < _stamps.Count)
        {
            var residual = Residual(_examined++);
            var held = (_examined - first) / rate;
            if (!double.IsFinite(residual) || Math.Abs(residual) <= Tolerance || Math.Sign(residual) != Math.Sign(Residual(first)))
            {
                return Finding.OnTheLine;
            }

            // Stamps that fall behind the line belong to samples delivered in a rush.
            var rushing = residual - Residual(first) < -held / 4;
            if (held >= (rushing && residual > 0 ? MaxHoldSeconds : ConfirmSeconds))
            {
                return rushing && residual < 0 ? Finding.Burst : Finding.Gap;
            }
        }

        return atEnd && first < _stamps.Count ? Finding.Gap : Finding.Undecided;
    }

    // A critically damped loop on time and period. It starts as a running mean, and no single stamp can pull it far.
    private double Follow(double stamp)
    {
        if (double.IsNaN(_time))
        {
            _tracked = 1;
            return _time = double.IsFinite(stamp) ? stamp : 0;
        }

        _time += _period;
        var residual = double.IsFinite(stamp) ? Math.Clamp(stamp - _time, -Tolerance, Tolerance) : 0;
        var gain = 1 / (TrackingSeconds * rate);
        _time += Math.Max(1.0 / ++_tracked, 2 * gain) * residual;
        _period += gain * gain * residual;
        _jitter += (Math.Abs(residual) - _jitter) / Math.Max(1, JitterSeconds * rate);
        return _time;
    }

    private SampleBlock Remove(int count)
    {
        if (_outTimes.Length < count)
        {
            _outTimes = new double[2 * count];
            _outValues = new double[2 * count * channels];
        }

        CollectionsMarshal.AsSpan(_stamps)[..count].CopyTo(_outTimes);
        CollectionsMarshal.AsSpan(_values)[..(count * channels)].CopyTo(_outValues);
        _stamps.RemoveRange(0, count);
        _values.RemoveRange(0, count * channels);
        _examined -= count;
        var block = new SampleBlock(_outValues.AsMemory(0, count * channels), _outTimes.AsMemory(0, count), _afterGap);
        _afterGap = false;
        return block;
    }
}

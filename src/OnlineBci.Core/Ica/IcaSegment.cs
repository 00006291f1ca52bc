using MathNet.Numerics.Statistics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Ica;

/// <summary>A few seconds of a calibration run, filtered and resampled as the decoder's windows are.</summary>
/// <param name="Eeg">Samples × the montage's channels.</param>
/// <param name="Rhythms">The covariance of those channels in 8–30 Hz.</param>
/// <param name="References">The EOG and ECG channels that worked throughout.</param>
internal sealed record IcaSegment(Matrix Eeg, Matrix Rhythms, IcaSegment.Reference[] References)
{
    // Long enough for three beats of a slow heart.
    private const double Seconds = 4;
    private const int MaxCount = 50;

    // Blinks stay far below this. A cable that is pulled does not, and would claim the leading components.
    private const double MaxPowerOverMedian = 20;

    /// <summary>Segments without a bad EEG channel, drawn evenly from all runs. Memory does not grow with the runs' length.</summary>
    public static IcaSegment[] Draw(IReadOnlyList<EegRun> runs, Montage montage)
    {
        var drawn = new List<IcaSegment>();
        var seen = 0;
        var random = new Random(0);
        foreach (var reader in runs.SelectMany(run => new Reader(run, montage).Segments()))
        {
            // Reservoir sampling: each segment has the same chance, although their number is not known beforehand.
            if (++seen <= MaxCount)
            {
                drawn.Add(reader.Copy());
            }
            else if (random.Next(seen) is < MaxCount and var place)
            {
                drawn[place] = reader.Copy();
            }
        }

        double[] powers = [.. drawn.Select(segment => Vectors.Dot(segment.Eeg.Elements, segment.Eeg.Elements))];
        return [.. drawn.Where((_, i) => powers[i] <= MaxPowerOverMedian * Statistics.Median(powers))];
    }

    /// <summary>The samples of one EOG or ECG channel.</summary>
    internal sealed record Reference(ChannelKind Kind, string Key, double[] Samples);

    private sealed class Reader
    {
        private readonly EegRun _run;
        private readonly int _channels;
        private readonly double[] _typical;
        private readonly int[] _picks;
        private readonly Windower _windower;

        public Reader(EegRun run, Montage montage)
        {
            _run = run;
            _channels = montage.Channels.Length;
            _typical = montage.Limits.Amplitudes;
            var eeg = InputException.About(run.Name, () => montage.FindIn(run.Layout));
            _picks = [.. eeg, .. run.Layout.ChannelsOf(ChannelKind.Eog), .. run.Layout.ChannelsOf(ChannelKind.Ecg)];
            _windower = new Windower(run.Layout, _picks, montage.Rate, Seconds, Seconds);
        }

        /// <summary>Pauses at each usable segment, which costs nothing more unless it is copied.</summary>
        public IEnumerable<Reader> Segments() =>
            _run.Hops(_windower).Where(_ => _windower.IsFull && !Enumerable.Range(0, _channels).Any(_windower.Check.IsBad))
                .Select(_ => this);

        public IcaSegment Copy()
        {
            var traces = _windower.Samples.Transposed();
            var references =
                from i in Enumerable.Range(_channels, _picks.Length - _channels)
                where !_windower.Check.IsBad(i)
                let channel = _run.Layout.Channels[_picks[i]]
                select new Reference(ChannelKinds.Of(channel), ChannelLabels.Key(channel.Label), traces[i].ToArray());
            var rhythms = Products.Gram(EegOf(_windower.Rhythms()));
            rhythms.Scale(1.0 / traces.Columns);
            var scale = UnitGuess.ScaleFor(Statistics.Median(_typical.Select((typical, i) => Math.Sqrt(rhythms[i, i]) / typical)));
            var eeg = EegOf(_windower.Samples);
            eeg.Scale(scale);
            rhythms.Scale(scale * scale);
            return new(eeg, rhythms, [.. references]);
        }

        private Matrix EegOf(Matrix window)
        {
            var eeg = new Matrix(window.Rows, _channels);
            for (var t = 0; t < window.Rows; t++)
            {
                window[t][.._channels].CopyTo(eeg[t]);
            }

            return eeg;
        }
    }
}

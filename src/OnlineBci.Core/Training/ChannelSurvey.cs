using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>Chooses the channels and the rate that a model will work on.</summary>
internal static class ChannelSurvey
{
    // A channel that is flat, railed or NaN for this share of any run is dead.
    private const double DeadShare = 0.3;

    /// <summary>The montage of the live EEG channels.</summary>
    public static Montage Choose(IReadOnlyList<EegRun> runs, DecoderSettings settings)
    {
        var choice = new ChannelChoice(runs, settings);
        var names = choice.Source.ChannelNames();
        var eeg = choice.Shared;
        if (eeg.Length < SignalLimits.MinChannels && choice.Remark is { } remark)
        {
            throw new InputException(
                $"The runs share {eeg.Length} EEG channels, and decoding needs {SignalLimits.MinChannels}. {remark} "
                + "Use runs that were recorded with the same cap and labels.");
        }

        SignalLimits.RequireChannels(eeg.Length);
        var faults = Cores.Map(
            runs, run => InputException.About(run.Name, () => FaultShares(run, ChannelMatch.Find(eeg, names, run.Layout))));
        var isDead = eeg.Index().ToLookup(channel => faults.Any(shares => shares[channel.Index] > DeadShare), channel => channel.Item);
        string[] live = [.. isDead[false]], dead = [.. isDead[true]];
        if (live.Length < SignalLimits.MinChannels)
        {
            throw new InputException(
                $"Only {live.Length} channels carry a signal, and decoding needs {SignalLimits.MinChannels}. "
                + "These are flat, railed or NaN: "
                + $"{string.Join(", ", dead)}. Check the electrodes, and record again.");
        }

        var rate = SignalLimits.WorkingRate(runs.Min(run => run.Layout.Rate));
        return settings.Problems(rate, live.Length).ToArray() is { Length: > 0 } problems
            ? throw new InputException(string.Join(" ", problems))
            : new Montage(live, names, rate, new ArtifactLimitsFitting(live, names, rate, settings.WindowSeconds).Fit(runs));
    }

    // Stretches in which every channel is at fault are the amplifier's doing, and count against none of them.
    private static double[] FaultShares(EegRun run, int[] picks)
    {
        SignalLimits.RequireRate(run.Layout.Rate);
        var check = new ChannelCheck(run.Layout, picks, 0);
        var width = run.Layout.Channels.Count;
        var stride = (int)(run.Layout.Rate / 2);
        var picked = new Matrix(1, picks.Length);
        var faults = new double[picks.Length];
        long samples = 0, looks = 0;
        foreach (var block in run.Read())
        {
            for (var at = 0; at < block.Values.Length; at += width)
            {
                check.Take(block.Values.Span.Slice(at, width), picked);
                if (++samples % stride == 0 && Enumerable.Range(0, picks.Length).Where(check.IsBad).ToList() is var bad
                    && bad.Count < picks.Length)
                {
                    bad.ForEach(channel => faults[channel]++);
                    looks++;
                }
            }
        }

        return [.. faults.Select(count => looks > 0 ? count / looks : samples < stride ? 0 : 1)];
    }
}

using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Epochs;

/// <summary>Cuts a run into windows, and keeps those that bear on its trials. So memory follows the trials, not the recording.</summary>
internal static class RunWindows
{
    // Before a trial, the band filters settle and the power limits fill their memory. So does the evidence, over this many of its own.
    private const double LeadSeconds = 12;
    private const double LeadMemories = 8;

    // A report shows a little of what follows a trial.
    private const double TailSeconds = 3;

    /// <param name="set">Gives the montage, the settings and the hop.</param>
    /// <param name="run">The recording.</param>
    /// <param name="index">Its index among the runs.</param>
    /// <param name="near">Its trials; null to keep every window.</param>
    public static TrainingWindow[] Cut(TrainingSet set, EegRun run, int index, Epoch[]? near)
    {
        var settings = set.Settings;
        var preprocessor =
            InputException.About(run.Name, () => new Preprocessor(set.Montage, run.Layout, settings.WindowSeconds, set.HopSeconds));
        var windower = preprocessor.Windower;
        var lead = LeadSeconds + settings.WindowSeconds + (LeadMemories * settings.MemorySeconds);
        var kept = new List<TrainingWindow>();
        var missing = 0;
        foreach (var (number, end) in run.Hops(preprocessor).Index())
        {
            if (near is not null && !Array.Exists(near, trial => end > trial.Start - lead && end < trial.End + TailSeconds))
            {
                continue;
            }

            // What was left out acts as a gap, after which a whole window must come again.
            var follows = number == (kept is [.., var last] ? last.Number + 1 : 0);
            missing = Math.Max(0, (follows ? missing : windower.Samples.Rows) - windower.NewSampleCount);
            var hop = preprocessor.Hop.Copy();
            hop = hop with { Fresh = hop.Fresh || !follows, State = missing > 0 ? WindowState.WarmUp : hop.State };
            kept.Add(new(index, end, hop, -1, Singles.OfRows(windower.NewSamples, 0, windower.NewSampleCount)) { Number = number });
        }

        return [.. kept];
    }
}

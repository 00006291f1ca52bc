using OnlineBci.Core.Epochs;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>What a calibration used, dropped and chose, in plain words.</summary>
internal static class CalibrationRemarks
{
    public static IEnumerable<string> Of(IReadOnlyList<EegRun> runs, TrainingSet data, Model model)
    {
        var choice = new ChannelChoice(runs, data.Settings);
        string[] dead = [.. choice.Shared.Except(model.Channels)];
        string[] others =
        [
            .. runs.SelectMany(run => run.Layout.ChannelNames().Zip(run.Layout.Kinds()))
                .Where(channel => channel.Second != ChannelKind.Eeg).Select(channel => channel.First)
                .ExceptBy(choice.Shared.Select(ChannelLabels.Key), ChannelLabels.Key),
        ];
        if (others.Length > 0)
        {
            yield return $"Left out as not EEG: {string.Join(", ", others)}.";
        }

        if (choice.Remark is { } unshared)
        {
            yield return unshared;
        }

        foreach (var run in data.Windows.Where(window => window.IsUsable).GroupBy(window => window.Run))
        {
            if (run.CountBy(window => window.Hop.UnitScale).MaxBy(scale => scale.Value).Key is var scale and not 1)
            {
                yield return $"The unit of {runs[run.Key].Name} is missing or wrong; its values were multiplied by {scale:0.#########}.";
            }
        }

        if (dead.Length > 0)
        {
            yield return $"Dropped as dead (flat, railed or NaN): {string.Join(", ", dead)}.";
        }

        if (data.Montage.Ica is { } ica)
        {
            yield return ica.Removed.Length == 0 ? "ICA found nothing to remove." : $"ICA removes: {string.Join("; ", ica.Removed)}.";
        }

        yield return $"Fitted `{data.Settings.DetectorName}` "
            + $"on {model.HeldOut.ImageryTrials} imagery and {model.HeldOut.RestTrials} rest trials, "
            + $"{model.Channels.Count} channels at {model.Rate:0.###} Hz.";
        yield return $"The graph's rule is {model.Content.Detector.Graph.Form}; denoising: {model.Content.Detector.Denoising}.";
        if (data.Settings.SelfPaced)
        {
            yield return $"The threshold is {model.Threshold:0.00} nats, for self-paced use."
                + (model.Content.Detector.Baseline is null ? " A baseline of uncued rest would make false activations rarer." : "");
        }

        if (data.Settings.FalsePositiveRate is { } rate)
        {
            yield return $"The threshold is {model.Threshold:0.00} nats, for {rate * 100:0.##}% false positives.";
        }
    }
}

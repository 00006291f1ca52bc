using OnlineBci.Core.Epochs;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>What a calibration used, dropped and chose, in plain words.</summary>
internal static class CalibrationRemarks
{
    public static IEnumerable<string> Of(IReadOnlyList<EegRun> runs, TrainingSet data, Model model)
    {
        var layout = runs[0].Layout;
        string[] dead = [.. ChannelChoice.Of(layout, data.Settings).Except(model.Channels)];
        string[] others =
            [.. layout.ChannelNames().Where((_, i) => ChannelKinds.Of(layout.Channels[i]) != ChannelKind.Eeg).Except(model.Channels)
                .Except(dead)];
        if (others.Length > 0)
        {
            yield return $"Left out as not EEG: {string.Join(", ", others)}.";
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
        if (data.Settings.FalsePositiveRate is { } rate)
        {
            yield return $"The threshold is {model.Threshold:0.00} nats, for {rate * 100:0.##}% false positives.";
        }
    }
}

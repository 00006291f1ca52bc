using OnlineBci.Core.Detection;

namespace OnlineBci.Cli;

/// <summary>Warns about what the Decoder makes of a recording, each finding once.</summary>
internal static class DecodeRemarks
{
    /// <summary>Passes on the decisions, which <paramref name="relay"/> must be giving as they are asked for.</summary>
    public static IEnumerable<Decision> Along(IEnumerable<Decision> decisions, DecoderRelay relay)
    {
        string[] leftOut = [.. relay.Current.UnusedChannels];
        if (leftOut.Length > 0)
        {
            Terminal.Remark($"warning: Left out, as the model does not use them: {string.Join(", ", leftOut)}.");
        }

        HashSet<double> scales = [1];
        HashSet<string> repaired = [];
        foreach (var decision in decisions)
        {
            var features = relay.Current;
            if (scales.Add(features.UnitScale))
            {
                Terminal.Remark(
                    "warning: The unit is missing or wrong. "
                    + $"Guessed a scale of {features.UnitScale:0.#########} at {decision.Time:0.0} s.");
            }

            repaired.UnionWith(features.RepairedChannels);
            yield return decision;
        }

        if (repaired.Count > 0)
        {
            Terminal.Remark($"warning: Rebuilt from the other channels in the rows of quality 1: {string.Join(", ", repaired)}.");
        }
    }
}

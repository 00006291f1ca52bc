using Microsoft.Extensions.Logging;
using OnlineBci.Core.Detection;

namespace OnlineBci.Service;

/// <summary>Logs what the Decoder makes of a stream, each finding once.</summary>
internal sealed class SignalRemarks(ILogger log)
{
    // A loose electrode comes and goes, and must not fill the log.
    private readonly HashSet<string> _repaired = [];
    private string _leftOut = "";
    private double _scale = 1;

    public void OnChannels(Decoder decoder)
    {
        var leftOut = string.Join(", ", decoder.UnusedChannels);
        if (leftOut != _leftOut && (_leftOut = leftOut).Length > 0)
        {
            log.LeftOut(leftOut);
        }
    }

    public void OnWindow(Decoder features, Quality quality)
    {
        if (quality < Quality.Gap && features.UnitScale != _scale)
        {
            log.ScaleGuessed(_scale = features.UnitScale);
        }

        if (quality == Quality.Repaired && !_repaired.IsSupersetOf(features.RepairedChannels))
        {
            _repaired.UnionWith(features.RepairedChannels);
            log.Repairing(string.Join(", ", features.RepairedChannels));
        }
    }
}

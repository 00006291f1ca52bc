namespace OnlineBci.Core.Decisions;

/// <summary>A threshold with hysteresis: the decision changes once the LLR has passed it by that much.</summary>
internal sealed class SchmittTrigger(double threshold, double hysteresis)
{
    private bool _imagery;

    public bool Decide(double llr) => _imagery = llr > threshold + (_imagery ? -hysteresis : hysteresis);

    public void Reset() => _imagery = false;
}

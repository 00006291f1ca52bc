namespace OnlineBci.Core.Decisions;

/// <summary>A fading sum of evidence, a ← retention · a + score.</summary>
internal sealed class EvidenceAccumulator(double retention)
{
    private double _sum;

    public double Add(double score) => _sum = (retention * _sum) + score;

    public void Reset() => _sum = 0;
}

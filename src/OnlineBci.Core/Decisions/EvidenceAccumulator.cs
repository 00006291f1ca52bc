using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Decisions;

/// <summary>A fading sum of evidence, a ← k a + score. The memory is in seconds, so it is the same at any hop.</summary>
internal sealed class EvidenceAccumulator(DecoderSettings settings)
{
    private readonly double _retention = settings.Retention;
    private double _sum;

    public double Add(double score) => _sum = (_retention * _sum) + score;

    public void Reset() => _sum = 0;
}

namespace OnlineBci.Core.Simulation;

/// <summary>Narrow-band noise of variance near 1 that comes in bursts, and also waxes and wanes over seconds.</summary>
internal sealed class Rhythm(double centreHz, double widthHz, double rate, SeededNoise noise)
{
    private readonly OrnsteinUhlenbeck _inPhase = new(widthHz / 2, rate, noise);
    private readonly OrnsteinUhlenbeck _quadrature = new(widthHz / 2, rate, noise);
    private readonly OrnsteinUhlenbeck _envelope = new(0.05, rate, noise);
    private double _phase;

    public double Next()
    {
        _phase = (_phase + (Math.Tau * centreHz / rate)) % Math.Tau;
        var (sin, cos) = Math.SinCos(_phase);
        return Math.Exp(0.15 * _envelope.Next()) * ((cos * _inPhase.Next()) + (sin * _quadrature.Next()));
    }
}

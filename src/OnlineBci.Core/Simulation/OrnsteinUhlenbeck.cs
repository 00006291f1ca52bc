namespace OnlineBci.Core.Simulation;

/// <summary>An Ornstein–Uhlenbeck process of variance 1, whose spectrum is flat up to a corner frequency and falls as 1/f² above.</summary>
internal sealed class OrnsteinUhlenbeck
{
    private readonly SeededNoise _noise;
    private readonly double _memory;
    private readonly double _innovation;
    private double _value;

    public OrnsteinUhlenbeck(double cornerHz, double rate, SeededNoise noise)
    {
        _noise = noise;
        _memory = Math.Exp(-Math.Tau * cornerHz / rate);
        _innovation = Math.Sqrt(1 - (_memory * _memory));
        _value = _noise.Normal();
    }

    public double Next() => _value = (_memory * _value) + (_innovation * _noise.Normal());
}

using OnlineBci.Lsl;

namespace OnlineBci.Tests.Field;

public sealed class SignalTests(SimulatedPerson person) : FieldTests(person)
{
    [Theory]
    [OnBothBackends(4200)]
    [OnBothBackends(100_000)]
    public void Offsets_give_the_same_decisions(BackendKind backend, int microvolts) =>
        AssertSameDecisions(backend, Clean.Changed((value, c, _) => value + (microvolts * Math.Cos(c))), tolerance: 0.01);

    [Theory]
    [OnBothBackends(50)]
    [OnBothBackends(60)]
    public void Mains_hum_and_slow_drift_give_the_same_decisions(BackendKind backend, int mains)
    {
        double Hum(int c, double time) => (20 + (5 * c)) * Math.Sin((Math.Tau * mains * time) + c);
        static double Drift(int c, double time) => 300 * Math.Sin((Math.Tau * 0.02 * time) + c);

        var eeg = Clean.Changed((value, c, time) => value + Hum(c, time) + Drift(c, time));

        AssertSameDecisions(backend, eeg, tolerance: 0.1, settling: 0.5);
    }

    [Theory]
    [OnBothBackends(125.0)]
    [OnBothBackends(249.9)]
    [OnBothBackends(1000.0)]
    [OnBothBackends(16_384.0)]
    public void Another_rate_than_the_models_is_resampled(BackendKind backend, double rate)
    {
        // The resampler lags by six samples of the lower rate. Starting that much later puts each window where the file has it.
        const int Seconds = 6;
        var lag = 6 / Math.Min(rate, Clean.Rate);
        var eeg = Clean.Between(lag, Seconds + 0.2).SampledAt(rate);
        using var amplifier = new FakeAmplifier(backend, eeg);
        using var service = Serve(backend, amplifier);

        amplifier.Send(eeg);

        DecisionRow[] live = [.. service.Reader.Windows().Take(WindowsIn(Seconds))];
        AssertSame(Person.Decoded.Take(live.Length), live, tolerance: 0.1, settling: 0.75);
    }
}

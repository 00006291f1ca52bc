using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Tests.Models;

/// <summary>A stored model must decide in every later release as it did in its own. Never regenerate these files or values.</summary>
public sealed class ReleasedFormatTests
{
    [Theory]
    [InlineData(
        1,
        new[] { -0.83359754, -1.4864168, -0.8889935, -0.3786141, -0.3424741, -0.41043577, -0.47747973 },
        new[] { -0.105843045, -0.37512866, -0.058615655, 0.021288399, -0.09862419, -0.15275547, -0.08256523 })]
    [InlineData(
        2,
        new[] { -0.116728, -0.37981987, -0.70449865, -0.61215526, -0.5056562, -0.51106626, -0.41626015 },
        new[] { -2.2600148, -2.5380704, -2.86532, -2.0966864, -2.0302615, -2.2899952, -1.959634 })]
    public void A_stored_model_decides_as_it_always_did(int version, double[] llrs, double[] graphLlrs)
    {
        var model = Model.Parse(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Expected", $"model-v{version}.json")));
        var layout = new SignalLayout([.. model.Channels.Select(label => new SignalChannel(label))], 250);

        var decisions = new Decoder(model, layout).Decode(Noise(1000 * model.Channels.Count)).Skip(1).ToArray();

        Close.Equal(llrs, decisions.Select(one => one.Llr), 1e-6);
        Close.Equal(graphLlrs, decisions.Select(one => one.GraphLlr), 1e-6);
    }

    // Lehmer's generator, which no change of the simulator or the runtime can alter.
    private static double[] Noise(int count)
    {
        long state = 1;
        return [.. Enumerable.Range(0, count).Select(_ => 40.0 * (state = state * 48271 % int.MaxValue) / int.MaxValue)];
    }
}

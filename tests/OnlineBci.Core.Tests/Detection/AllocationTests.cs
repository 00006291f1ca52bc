using OnlineBci.Core.Detection;
using OnlineBci.Core.Tests.Preprocessing;

namespace OnlineBci.Core.Tests.Detection;

public sealed class AllocationTests
{
    [Theory]
    [InlineData(250, Quality.Good)]
    [InlineData(1000, Quality.Good)]
    [InlineData(160, Quality.Good)]
    [InlineData(250, Quality.Repaired)]
    public void A_running_decoder_allocates_nothing(double rate, Quality quality)
    {
        var take = Take.Of(seconds: 12, rate: rate).With((value, channel, _) => quality == Quality.Repaired && channel == 3 ? 0 : value);
        var (decoder, half, decided) = (new Decoder(TestModels.Small, take.Layout), take.Samples.Length / 2, 0);
        decoder.Decode(take.Samples.AsSpan(0, half));

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var at = half; at < take.Samples.Length; at += 8)
        {
            decided += decoder.Push(take.Samples.AsSpan(at, 8), out var decision) && decision.Quality == quality ? 1 : 0;
        }

        Assert.Equal((0, 12), (GC.GetAllocatedBytesForCurrentThread() - before, decided));
    }

    [Theory]
    [InlineData(250)]
    [InlineData(160)]
    public void Warming_up_leaves_no_trace(double rate)
    {
        var take = Take.Of(seconds: 4, rate: rate);
        Assert.Equal(take.Decode(), take.Decode(new Decoder(TestModels.Small, take.Layout).WarmUp()));
    }
}

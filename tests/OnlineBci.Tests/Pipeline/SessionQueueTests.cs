using OnlineBci.Sessions;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Tests.Pipeline;

public sealed class SessionQueueTests
{
    [Fact]
    public void A_second_of_single_samples_from_the_fastest_amplifier_is_no_overload()
    {
        var queue = new SessionQueue();

        Add(queue, chunks: 16_384, values: 74);

        Assert.Equal(16_384, Drain(queue).Count(chunk => !chunk.IsSkipped));
    }

    [Fact]
    public void Too_many_values_at_once_are_an_overload_but_not_one_after_another()
    {
        var queue = new SessionQueue(maxValues: 100);
        for (var round = 0; round < 2; round++)
        {
            Add(queue, chunks: 11, values: 10);
            Assert.Equal([.. Enumerable.Repeat(true, 10), false], Drain(queue).Select(chunk => chunk.IsSkipped));

            Add(queue, chunks: 10, values: 10);
            Assert.Equal(10, Drain(queue).Count(chunk => !chunk.IsSkipped));
        }
    }

    [Fact]
    public async Task A_queue_that_fills_twice_holds_its_source_back_and_loses_nothing()
    {
        var queue = new SessionQueue(maxValues: 100);
        var taken = new List<long>();

        var adding = DedicatedThread.Run("source", () =>
        {
            Add(queue, chunks: 1000, values: 10);
            queue.Complete();
        });
        while (queue.Wait(seconds: 1))
        {
            taken.AddRange(Drain(queue).Select(chunk => chunk.First));
        }

        await adding;
        Assert.Equal(Enumerable.Range(0, 1000).Select(i => (long)i), taken);
    }

    private static void Add(SessionQueue queue, int chunks, int values)
    {
        for (var i = 0; i < chunks; i++)
        {
            var source = new StreamOpened(new("eeg", "EEG", values, 250, Lsl.ChannelFormat.Float32));
            queue.Add(new SampleChunk(source, i, new double[values], new double[] { i }, ClockOffset: 0, ArrivedAt: 0));
        }
    }

    private static IEnumerable<SampleChunk> Drain(SessionQueue queue)
    {
        while (queue.TryTake() is SampleChunk chunk)
        {
            yield return chunk;
        }
    }
}

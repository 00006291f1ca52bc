using OnlineBci.Core.Detection;
using OnlineBci.Lsl;
using OnlineBci.Sessions;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Tests.Sinks;

public sealed class StuckReaderTests
{
    [Theory]
    [OnBothBackends]
    public async Task A_reader_that_never_reads_holds_up_neither_the_decisions_nor_another_reader(BackendKind backend)
    {
        // Nearly a day of rows, which is more than the system buffers for a connection.
        const int Rows = 150_000, Batch = 500;
        var name = OnlineBciProcess.UniqueName("bci");
        using var lsl = Backends.Open(backend);
        using var outlets = new DecisionOutlets(lsl, name, hopSeconds: 0.5);
        using var reader = new DecisionReader(name, backend);

        // The managed inlet leaves its socket alone until it is pulled, whereas liblsl's would drain it.
        using var stuck = new DecisionReader(name, BackendKind.Managed);

        await DedicatedThread.Run("publisher", () =>
        {
            foreach (var batch in Enumerable.Range(1, Rows).Chunk(Batch))
            {
                Array.ForEach(batch, stamp => outlets.Write(new Decided(Decision.None(0, Quality.NoSignal, 0), stamp)));
                Assert.Equal(batch, reader.Rows().Take(Batch).Select(row => (int)row.Time).ToArray());
            }
        }).WaitAsync(Wait.Patience, TestContext.Current.CancellationToken);
    }
}

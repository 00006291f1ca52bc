using OnlineBci.Cli;

namespace OnlineBci.Tests.Cli;

public sealed class StoppingTests(SimulatedPerson person)
{
    [Fact]
    public void Ctrl_C_ends_a_long_evaluation_and_leaves_no_file()
    {
        using var folder = new TempFolder();
        using var process = OnlineBciProcess.Start(
            "evaluate", person.Calibration, "--mi", "mi", "--rest", "rest", "--detector", "graph", "--permutations", "12",
            "--report", folder.File("report.html"));
        process.WaitForLog("Evaluating");

        var outcome = process.Stop(Signals.Interrupt);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("error: Stopped before the end.", outcome.Log);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public async Task Work_that_ignores_its_token_is_left_behind_and_saves_nothing()
    {
        using var stop = new CancellationTokenSource();
        var work = new StoppableWork(stop.Token);
        var goOn = new TaskCompletionSource();
        var saving = new TaskCompletionSource<Exception?>();

        Assert.Throws<OperationCanceledException>(() => work.Run(() =>
        {
            stop.Cancel();
            goOn.Task.Wait();
            saving.SetResult(Record.Exception(() => work.Save(() => Assert.Fail("It saved."))));
        }));
        goOn.SetResult();

        Assert.IsType<OperationCanceledException>(await saving.Task);
    }
}

using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Sessions;
using OnlineBci.Sessions.Workflow;

namespace OnlineBci.Tests.Workflow;

public sealed class CancelFitTests(SimulatedPerson person) : IDisposable
{
    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public void A_fit_that_is_cancelled_during_its_report_removes_what_it_has_saved()
    {
        var (run, model) = (_data.File("a-calibration.edf"), _data.File("model.json"));
        File.Copy(person.Calibration, run);
        Func<bool> cancel = () => false;
        var wasSaved = false;
        var options = new WorkflowOptions(new(_data.Path, TimeProvider.System), new(), (_, _, path) =>
        {
            wasSaved = File.Exists(model) && cancel();
            File.WriteAllText(path, "report");
            return path;
        }, AtStart: null);
        using var fit = new BackgroundFit([run], new(["mi"], ["rest"]), options, model, NullLogger.Instance);
        cancel = fit.Cancel;

        Assert.Null(fit.Run());

        Assert.True(wasSaved);
        Assert.Equal((FitState.Cancelled, null), (fit.View.State, fit.View.Model));
        Assert.Equal([run], Directory.GetFiles(_data.Path));
        Assert.False(fit.Cancel());
    }

    [Fact]
    public async Task A_fit_s_thread_and_those_that_it_starts_give_way_to_others()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux shows a thread's nice value in /proc.");
        const int NiceField = 16, Nicest = 19;
        static int Nice() => int.Parse(File.ReadAllText("/proc/thread-self/stat").Split(") ")[^1].Split(' ')[NiceField], null);
        var (usual, worker) = (0, 0);

        await DedicatedThread.RunAtLowPriority("fit", () => DedicatedThread.Run("worker", () => worker = Nice()).Wait());
        await DedicatedThread.Run("decisions", () => usual = Nice());

        Assert.SkipWhen(usual == Nicest, "The tests run at the lowest priority already.");
        Assert.True(worker > usual, $"The worker's nice value is {worker}, and others' {usual}.");
    }
}

namespace OnlineBci.Sessions;

/// <summary>For loops that block or must be prompt: on the thread pool, a calibration or a browser could hold them up.</summary>
internal static class DedicatedThread
{
    // Keeps a fault that recurs at once from filling the log.
    private static readonly TimeSpan RestartPause = TimeSpan.FromSeconds(0.5);

    public static Task Run(string name, Action work) => Task.Factory.StartNew(
        () =>
        {
            Thread.CurrentThread.Name = name;
            work();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    /// <summary>Runs a loop again whenever it throws. A fault of our own must end neither this session nor anyone else's.</summary>
    public static Task RunRestarting(string name, Action loop, ILogger log, CancellationToken stop) => Run(name, () =>
    {
        do
        {
            try
            {
                loop();
                return;
            }
            catch (Exception e)
            {
                log.Fault(e, name);
            }
        }
        while (!stop.WaitHandle.WaitOne(RestartPause));
    });
}

using System.Runtime.InteropServices;

namespace OnlineBci.Sessions;

/// <summary>For loops that block or must be prompt: on the thread pool, a calibration or a browser could hold them up.</summary>
internal static class DedicatedThread
{
    // Such a thread weighs a third of an ordinary one. Much lower, and a busy browser would all but stop it.
    private const int Niceness = 5;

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

    /// <summary>For long computations, which give way to the threads that decide.</summary>
    public static Task RunAtLowPriority(string name, Action work) => Run(name, () =>
    {
        Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;

        // Linux ignores that priority. There each thread has a nice value, which the threads that it starts inherit.
        _ = OperatingSystem.IsLinux() ? Nice(Niceness) : 0;
        work();
    });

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

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);
}

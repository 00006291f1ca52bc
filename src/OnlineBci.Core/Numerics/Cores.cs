using System.Runtime.ExceptionServices;

namespace OnlineBci.Core.Numerics;

/// <summary>
/// Spreads independent work over the processor's cores. Results keep their order, so they do not depend on the scheduling.
/// The workers are threads of their own with the caller's priority: the thread pool must stay free for a running service.
/// </summary>
internal static class Cores
{
    [ThreadStatic]
    private static CancellationToken _cancellation;

    // Work inside work finds the cores taken.
    [ThreadStatic]
    private static bool _isWorker;

    /// <summary>Does some work, within which every item given to this class first checks for cancellation.</summary>
    public static T Until<T>(Func<T> work, CancellationToken cancellation)
    {
        var outer = _cancellation;
        _cancellation = cancellation;
        try
        {
            return work();
        }
        finally
        {
            _cancellation = outer;
        }
    }

    /// <summary>For a long loop within <see cref="Until"/>.</summary>
    public static void ThrowIfCancelled() => _cancellation.ThrowIfCancellationRequested();

    public static void Run(IReadOnlyList<Action> jobs) => Map(jobs, job =>
    {
        job();
        return true;
    });

    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        For(items.Count, () => i => results[i] = work(items[i]));
        return results;
    }

    /// <summary>Works on the indices below a count. Each worker first makes its own step, and with it any workspace.</summary>
    public static void For(int count, Func<Action<int>> makeStep)
    {
        var next = -1;
        var failures = new ExceptionDispatchInfo?[count];
        var cancellation = _cancellation;
        var wasWorker = _isWorker;
        void Work()
        {
            _cancellation = cancellation;
            _isWorker = wasWorker || count > 1;
            Action<int>? step = null;
            for (int i; (i = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    ThrowIfCancelled();
                    (step ??= makeStep())(i);
                }
                catch (Exception e)
                {
                    failures[i] = ExceptionDispatchInfo.Capture(e);
                    Volatile.Write(ref next, count);
                }
            }

            _isWorker = wasWorker;
        }

        var others = new List<Thread>();
        while (!wasWorker && others.Count + 1 < Math.Min(count, Environment.ProcessorCount))
        {
            others.Add(new(Work) { IsBackground = true, Name = "fitting", Priority = Thread.CurrentThread.Priority });
            others[^1].Start();
        }

        Work();
        others.ForEach(thread => thread.Join());

        // Every item before a failed one has been started, so this is the failure that one core would meet.
        Array.Find(failures, failure => failure is not null)?.Throw();
    }
}

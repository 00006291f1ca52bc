namespace OnlineBci.Sessions.Pipeline;

/// <summary>The thread that takes a live session's events from their queue, and passes them through its pipeline.</summary>
internal sealed class DecisionThread(DecisionPipeline pipeline, SessionContext context)
{
    private readonly SessionQueue _queue = new();
    private readonly RealTimeGuard _guard = new(pipeline);
    private Task _running = Task.CompletedTask;

    public void Start(CancellationToken stop) => _running = DedicatedThread.RunRestarting("decisions", Run, context.Log, stop);

    /// <summary>Adds an event, from any thread.</summary>
    public void Post(SessionEvent input) => _queue.Add(input);

    /// <summary>Returns once the sinks have had everything that was posted before.</summary>
    public void Flush()
    {
        var barrier = new Barrier(new(TaskCreationOptions.RunContinuationsAsynchronously));
        Post(barrier);
        Task.WaitAny(barrier.Reached.Task, _running);
    }

    /// <summary>Passes on what is waiting, and ends.</summary>
    public void Stop()
    {
        _queue.Complete();
        _running.Wait();
    }

    private void Run()
    {
        // After a fault, the Decoder's state cannot be trusted.
        pipeline.Restart();
        while (_queue.Wait(_guard.Tick(context.Now) - context.Now))
        {
            while (_queue.TryTake() is { } input)
            {
                (input as Barrier)?.Reached.SetResult();
                _guard.Handle(input, context.Now);
                (input as SampleChunk)?.Release();
            }
        }
    }

    private sealed record Barrier(TaskCompletionSource Reached) : SessionEvent;
}

namespace OnlineBci.Sessions.Pipeline;

/// <summary>
/// Passes a live session's events through its pipeline, one at a time and in order. Its thread takes them from their queue, and keeps
/// time. While it has nothing to do, the thread that reads the EEG goes through the pipeline itself, and so wakes no other.
/// </summary>
internal sealed class DecisionThread(DecisionPipeline pipeline, SessionContext context)
{
    private const string Name = "decisions";

    // After a fault, samples go through the queue for this long. If it recurs there, that thread pauses and spares the log.
    private const double SecondsAfterFault = 1;

    private readonly SessionQueue _queue = new();
    private Task _running = Task.CompletedTask;

    // Held by whichever thread is in the pipeline. Events leave the queue only under it, so an empty queue means that all are through.
    private readonly Lock _turn = new();
    private readonly RealTimeGuard _guard = new(pipeline);
    private bool _isReady;
    private double _tickAt;

    // Owned by the reading thread: when it last left its inlet, the stamp that it had read up to, and when it may leave again.
    private double _leftAt;
    private double _leftAtStamp;
    private double _mayLeaveAt = double.NegativeInfinity;

    public void Start(CancellationToken stop) => _running = DedicatedThread.RunRestarting(Name, Run, context.Log, stop);

    /// <summary>Adds an event, from any thread.</summary>
    public void Post(SessionEvent input) => _queue.Add(input);

    /// <summary>
    /// For the one thread that reads the EEG. It decodes for at most half of its time, so that a backlog builds up in the queue,
    /// where it is seen, and not in the inlet.
    /// </summary>
    public void HandleOrPost(SampleChunk chunk)
    {
        if (context.Now < _mayLeaveAt)
        {
            // These samples may have come while the reader was away. Their stamps tell when.
            var cameAt = _leftAt + Math.Max(chunk.Stamps.Span[0] - _leftAtStamp, 0);
            Post(chunk with { ArrivedAt = double.MinNumber(chunk.ArrivedAt, cameAt) });
        }
        else if (!TryHandle(chunk))
        {
            Post(chunk);
        }
    }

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

    private bool TryHandle(SampleChunk chunk)
    {
        if (!_turn.TryEnter())
        {
            return false;
        }

        try
        {
            if (!_isReady || !_queue.IsEmpty)
            {
                return false;
            }

            _leftAt = context.Now;
            _leftAtStamp = chunk.Stamps.Span[^1];
            Handle(chunk);
            var now = context.Now;
            _mayLeaveAt = now + (now - _leftAt);

            // A new model's hop may be shorter than the other thread's sleep. Any event wakes it.
            if (_guard.Tick(now) < _tickAt)
            {
                Post(new Barrier(new()));
            }
        }
        catch (Exception e)
        {
            context.Log.Fault(e, Name);
            _mayLeaveAt = context.Now + SecondsAfterFault;
            pipeline.Restart();
        }
        finally
        {
            _turn.Exit();
        }

        return true;
    }

    private void Run()
    {
        lock (_turn)
        {
            // After a fault, the Decoder's state cannot be trusted.
            pipeline.Restart();
        }

        while (_queue.Wait(CatchUp() - context.Now))
        {
        }
    }

    /// <summary>Passes on all that waits, and returns the time at which a flagged row may be due.</summary>
    private double CatchUp()
    {
        lock (_turn)
        {
            _isReady = false;
            while (_queue.TryTake() is { } input)
            {
                (input as Barrier)?.Reached.SetResult();
                Handle(input);
            }

            _tickAt = _guard.Tick(context.Now);
            _isReady = true;
            return _tickAt;
        }
    }

    private void Handle(SessionEvent input)
    {
        _guard.Handle(input, context.Now);
        (input as SampleChunk)?.Release();
    }

    private sealed record Barrier(TaskCompletionSource Reached) : SessionEvent;
}

namespace OnlineBci.Sessions.Sources;

/// <summary>
/// Tells a paused outlet from one that died without closing its connection: only the first still answers queries.
/// It asks in the background, so that the first sample after a pause is not kept waiting.
/// </summary>
internal sealed class OutletWatch(ILslBackend lsl, StreamInfo stream, CancellationToken stop) : IDisposable
{
    private const double QuietSeconds = 1;

    // Time for several rounds of queries, as any datagram may be lost.
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(1.6);

    private readonly CancellationTokenSource _ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
    private double _heardAt = lsl.Now;
    private double _askedAt;
    private Task? _asking;
    private bool _answered;

    /// <summary>Call it after each pull.</summary>
    /// <exception cref="StreamLostException">The outlet is silent and does not answer.</exception>
    public void Check(bool heard)
    {
        _heardAt = heard ? lsl.Now : _heardAt;
        if (_asking is { IsCompleted: true })
        {
            if (!_answered && _heardAt < _askedAt)
            {
                throw new StreamLostException("It is silent and no longer answers queries.");
            }

            _asking = null;
            _heardAt = lsl.Now;
        }
        else if (_asking is null && lsl.Now - _heardAt > QuietSeconds)
        {
            _askedAt = lsl.Now;
            _asking = DedicatedThread.Run("outlet watch", () => _answered = Answers());
        }
    }

    public void Dispose()
    {
        _ended.Cancel();
        _asking?.Wait(CancellationToken.None);
        _ended.Dispose();
    }

    private bool Answers()
    {
        try
        {
            return lsl.Resolve(StreamQuery.Equal("uid", stream.Uid), 1, AnswerTime, _ended.Token).Count > 0;
        }
        catch (Exception e) when (e is LslException or OperationCanceledException)
        {
            // No question was put, so nothing is known against it.
            return true;
        }
    }
}

namespace OnlineBci.Sessions.Sources;

/// <summary>
/// Finds out why an outlet is silent. One that died without closing its connection no longer answers queries. One that a restarted
/// program left behind still answers, but has a twin that sends. Twins are kept open, so that their first sample is not lost.
/// It asks on one thread of its own, so that the first sample after a pause is not kept waiting.
/// </summary>
internal sealed class OutletWatch : IDisposable
{
    private const double QuietSeconds = 1;
    private const double LongestIntervalSeconds = 5;
    private const int MaxTwins = 4;

    // One round of queries, and then time for several, as any datagram may be lost.
    private static readonly TimeSpan GlanceTime = TimeSpan.FromSeconds(0.09);
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(1.5);

    private readonly ILslBackend _lsl;
    private readonly Func<StreamInfo, Feed> _connect;
    private readonly bool _isSparse;
    private readonly CancellationTokenSource _ended;
    private readonly SemaphoreSlim _asked = new(0);
    private readonly Task _asking;

    // Owned by the reading thread.
    private double _heardAt;
    private double _askedAt = double.NegativeInfinity;
    private double _interval = QuietSeconds;

    // Shared by both threads.
    private readonly Lock _gate = new();
    private readonly List<Feed> _twins = [];
    private Feed _feed;
    private bool _isAsking;
    private Feed? _unanswered;

    /// <param name="lsl">Where to ask.</param>
    /// <param name="stream">The outlet to begin with.</param>
    /// <param name="connect">Opens an outlet.</param>
    /// <param name="isSparse">Whether silence is normal, as between cues.</param>
    /// <param name="stop">Ends a query.</param>
    public OutletWatch(ILslBackend lsl, StreamInfo stream, Func<StreamInfo, Feed> connect, bool isSparse, CancellationToken stop)
    {
        _lsl = lsl;
        _connect = connect;
        _isSparse = isSparse;
        _feed = connect(stream);
        _ended = CancellationTokenSource.CreateLinkedTokenSource(stop);

        // A twin may be there already, and about to send its first cue.
        _heardAt = isSparse ? double.NegativeInfinity : lsl.Now;
        _asking = DedicatedThread.Run("outlet watch", AskWhenTold);
    }

    /// <summary>The outlet to read.</summary>
    public Feed Feed => _feed;

    /// <summary>Whether two outlets are one program's stream, published twice. Another computer's is another person's.</summary>
    public static bool AreTwins(StreamInfo one, StreamInfo other) =>
        one.Name == other.Name && one.SourceId == other.SourceId && one.Type == other.Type && one.Hostname == other.Hostname;

    /// <summary>Call it after each pull. Tells whether a twin has become the <see cref="Feed"/>.</summary>
    /// <exception cref="StreamLostException">The outlet is silent and does not answer.</exception>
    public bool Check(bool heard)
    {
        var now = _lsl.Now;
        lock (_gate)
        {
            if (heard)
            {
                _heardAt = now;
                _interval = QuietSeconds;
                if (!_isSparse)
                {
                    // A second signal would pile up unread.
                    CloseTwinsBeyond(0);
                }

                return false;
            }

            var isQuiet = now - _heardAt > QuietSeconds;
            if ((isQuiet || _isSparse) && SendingTwin() is { } twin)
            {
                _twins.Add(_feed);
                Follow(twin);
                return true;
            }

            if (_unanswered == _feed && _heardAt < _askedAt)
            {
                throw new StreamLostException("It is silent and no longer answers queries.");
            }

            if (isQuiet && !_isAsking && now - _askedAt > (_isSparse ? LongestIntervalSeconds : _interval))
            {
                _askedAt = now;
                _interval = Math.Min(2 * _interval, LongestIntervalSeconds);
                _unanswered = null;
                _isAsking = true;
                _asked.Release();
            }

            return false;
        }
    }

    /// <summary>After the outlet is lost: tells whether a twin that has sent something takes its place.</summary>
    public bool Replace()
    {
        lock (_gate)
        {
            if (SendingTwin() is not { } twin)
            {
                return false;
            }

            _feed.Dispose();
            Follow(twin);
            return true;
        }
    }

    public void Dispose()
    {
        _ended.Cancel();
        try
        {
            _asking.Wait(CancellationToken.None);
        }
        finally
        {
            CloseTwinsBeyond(0);
            _feed.Dispose();
            _asked.Dispose();
            _ended.Dispose();
        }
    }

    private void Follow(Feed twin)
    {
        _twins.Remove(twin);
        _feed = twin;
        _heardAt = _lsl.Now;
    }

    private Feed? SendingTwin()
    {
        for (var i = _twins.Count - 1; i >= 0; i--)
        {
            try
            {
                if (_twins[i].Peek())
                {
                    return _twins[i];
                }
            }
            catch (LslException)
            {
                _twins[i].Dispose();
                _twins.RemoveAt(i);
            }
        }

        return null;
    }

    private void CloseTwinsBeyond(int count)
    {
        while (_twins.Count > count)
        {
            var oldest = _twins.MinBy(twin => twin.Info.CreatedAt)!;
            _twins.Remove(oldest);
            oldest.Dispose();
        }
    }

    private void AskWhenTold()
    {
        try
        {
            while (true)
            {
                _asked.Wait(_ended.Token);
                var feed = Volatile.Read(ref _feed);
                var answers = Answers(feed.Info, GlanceTime) || Answers(feed.Info, AnswerTime);
                lock (_gate)
                {
                    _unanswered = answers ? null : feed;
                    _isAsking = false;
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The stream is no longer followed.
        }
    }

    // The one query finds the outlet and its twins.
    private bool Answers(StreamInfo stream, TimeSpan time)
    {
        IReadOnlyList<StreamInfo> found;
        try
        {
            var query = $"{StreamQuery.Equal("uid", stream.Uid)} or {StreamQuery.Equal("name", stream.Name)}";
            found = _lsl.Resolve(query, 0, time, _ended.Token);
        }
        catch (LslException)
        {
            // No question was put, so nothing is known against it.
            return true;
        }

        var twins = found.Where(other => other.Uid != stream.Uid && AreTwins(stream, other));
        foreach (var twin in twins.OrderByDescending(other => other.CreatedAt).Take(MaxTwins))
        {
            _ended.Token.ThrowIfCancellationRequested();
            Open(twin);
        }

        return found.Any(other => other.Uid == stream.Uid);
    }

    private void Open(StreamInfo twin)
    {
        lock (_gate)
        {
            if (_twins.Append(_feed).Any(open => open.Info.Uid == twin.Uid))
            {
                return;
            }
        }

        try
        {
            var feed = _connect(twin);
            lock (_gate)
            {
                _twins.Add(feed);
                CloseTwinsBeyond(MaxTwins);
            }
        }
        catch (LslException)
        {
            // It is tried again after the next query.
        }
    }
}

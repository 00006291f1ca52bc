namespace OnlineBci.Sessions.Sources;

/// <summary>Finds a stream, reads it, and finds it again whenever it goes. Nothing on the network ends it.</summary>
/// <param name="lsl">Where to look.</param>
/// <param name="content">What the stream carries, for the log.</param>
/// <param name="wanted">What the user called it; see <see cref="StreamChoice.Query"/>.</param>
/// <param name="choose">Picks one of the matches.</param>
/// <param name="log">Told each change once.</param>
internal abstract class StreamFollower(ILslBackend lsl, string content, string? wanted, StreamChoice.Rule choose, ILogger log)
{
    // A stop or a switch waits for one pull.
    protected static readonly TimeSpan PullTime = TimeSpan.FromSeconds(0.2);

    // Long enough for every candidate to answer, also one that is only reached through KnownPeers.
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(0.8);
    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);

    // Any thread may switch the stream.
    private readonly Lock _gate = new();
    private string? _wanted = wanted;
    private CancellationTokenSource? _switched;

    private StreamInfo? _last;

    /// <summary>The stream that is open, if any.</summary>
    public StreamInfo? Current { get; private set; }

    /// <summary>Why none is, with the cure.</summary>
    public string? Problem { get; private set; }

    protected ILslBackend Lsl => lsl;

    protected ILogger Log => log;

    /// <summary>Whether it is normal for the stream not to exist. Then it is looked for ever more rarely, and without complaint.</summary>
    protected virtual bool IsOptional => false;

    /// <summary>Whether it is normal for the stream to be silent.</summary>
    protected virtual bool IsSparse => false;

    /// <summary>Lets go of the present stream, unless this is what it was called, and follows another.</summary>
    public void Switch(string? name)
    {
        lock (_gate)
        {
            if (name != _wanted)
            {
                _wanted = name;
                _switched?.Cancel();
            }
        }
    }

    public void Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            using var switched = CancellationTokenSource.CreateLinkedTokenSource(stop);
            try
            {
                FindAndFollow(WatchForSwitch(switched), switched.Token);
            }
            finally
            {
                WatchForSwitch(null);
            }
        }
    }

    /// <summary>Pulls without end, and says after each pull whether anything came. It is disposed when the stream has gone.</summary>
    protected abstract IEnumerable<bool> Read(Feed feed);

    private string? WatchForSwitch(CancellationTokenSource? switched)
    {
        lock (_gate)
        {
            _switched = switched;
            return _wanted;
        }
    }

    private void FindAndFollow(string? name, CancellationToken stop)
    {
        var pause = IsOptional && string.IsNullOrWhiteSpace(name) ? Timeout.InfiniteTimeSpan : TimeSpan.Zero;
        while (!stop.WaitHandle.WaitOne(pause))
        {
            try
            {
                var choice = choose(lsl.Resolve(StreamChoice.Query(name), IsOptional ? 1 : 0, SearchTime, stop), name, _last);
                pause = choice.Stream is null && IsOptional
                    ? TimeSpan.FromTicks(Math.Min((pause + SearchTime).Ticks, LongestPause.Ticks))
                    : default;
                if (choice.Stream is null)
                {
                    Report(choice.Problem);
                    continue;
                }

                using var watch = new OutletWatch(lsl, choice.Stream, Connect, IsSparse, stop);
                while (Follow(watch, stop))
                {
                    log.TwinFollowed(watch.Feed.Info.Name);
                }
            }
            catch (LslException e)
            {
                Report(e.Message);
                pause = PullTime;
            }
            catch (OperationCanceledException)
            {
                return;
            }
        }
    }

    private Feed Connect(StreamInfo stream) => new(lsl.Connect(stream, ConnectTime), lsl, log);

    // Tells whether the watch has another outlet to go on with.
    private bool Follow(OutletWatch watch, CancellationToken stop)
    {
        var stream = watch.Feed.Info;
        Current = _last = stream;
        Problem = null;
        log.StreamConnected(stream.Name, stream.Hostname, stream.ChannelCount, stream.Rate);
        try
        {
            return Read(watch.Feed).TakeWhile(_ => !stop.IsCancellationRequested).Any(watch.Check);
        }
        catch (LslException e)
        {
            log.StreamLost(stream.Name, e.Message);
            return watch.Replace();
        }
        finally
        {
            Current = null;
        }
    }

    private void Report(string problem)
    {
        if (problem != Problem && !IsOptional)
        {
            log.Waiting(content, Problem = problem);
        }
    }
}

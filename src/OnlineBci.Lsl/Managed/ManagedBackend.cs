namespace OnlineBci.Lsl.Managed;

/// <summary>LSL in C#.</summary>
internal sealed class ManagedBackend(LslConfig config) : ILslBackend
{
    private readonly SocketLoop _loop = new();

    // Owned by the loop's thread.
    private Responder? _responder;

    public string Name { get; init; } = "managed";

    public double Now => Deadline.Now;

    public IReadOnlyList<StreamInfo> Resolve(string predicate, int minimum, TimeSpan timeout, CancellationToken ct = default)
    {
        using var resolver = new Resolver(config, predicate);
        return resolver.Run(minimum, Deadline.After(timeout), ct);
    }

    public IOutlet CreateOutlet(StreamInfo info)
    {
        LslLimits.CheckToPublish(info);
        DataServer? server = null;
        _loop.Invoke(() => server = new DataServer(info, config, _loop, _responder ??= new(config, _loop)));
        ObjectDisposedException.ThrowIf(server is null, this);
        return new ManagedOutlet(server, _loop);
    }

    public IInlet Connect(StreamInfo resolved, TimeSpan timeout)
    {
        var deadline = Deadline.After(timeout);
        var located = resolved.Origin.RepliedFrom is null ? this.Locate(resolved, deadline) : resolved;
        return ManagedInlet.Connect(located, config, _loop, deadline);
    }

    public void Dispose() => _loop.Dispose();
}

using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>The decision stream, and the two streams that carry each change of state.</summary>
internal sealed class DecisionOutlets(ILslBackend lsl, string name, double hopSeconds) : ISessionSink, IDisposable
{
    private readonly IOutlet _decisions =
        Create(lsl, name, LslStreams.DecisionType, 1 / hopSeconds, ChannelFormat.Float32, DecisionColumns.Names);

    private readonly IOutlet _markers = Create(lsl, $"{name}-Markers", "Markers", 0, ChannelFormat.String, ["state"]);
    private readonly IOutlet _codes = Create(lsl, $"{name}-Codes", "Markers", 0, ChannelFormat.Int32, ["state"]);
    private State _state = State.None;
    private double _lastStamp;

    // The names go out as markers. The numbers are OpenViBE's stimulations Label_00 to Label_02.
    private enum State
    {
        Rest = 0x8100,
        Imagery = 0x8101,
        None = 0x8102,
    }

    public StreamInfo Info => _decisions.Info;

    public void Write(SessionEvent e)
    {
        if (e is not Decided(var decision, var stamp))
        {
            return;
        }

        _lastStamp = stamp;
        _decisions.Push<float>(DecisionColumns.Of(decision), [stamp]);
        var state = !decision.IsDecided ? State.None : decision.Imagery ? State.Imagery : State.Rest;
        if (state != _state)
        {
            _state = state;
            _markers.Push([state.ToString().ToLowerInvariant()], stamp);
            _codes.Push<int>([(int)state], [stamp]);
        }
    }

    public void Dispose()
    {
        // An app that outlives the service must not be left with "imagery" as its last word.
        if (_state != State.None)
        {
            Write(new Decided(Decision.None(0, Quality.NoSignal, 0), Math.Max(lsl.Now, Math.BitIncrement(_lastStamp))));
        }

        _decisions.Dispose();
        _markers.Dispose();
        _codes.Dispose();
    }

    private static IOutlet Create(
        ILslBackend lsl, string name, string type, double rate, ChannelFormat format, IReadOnlyList<string> labels) =>
        lsl.CreateOutlet(new StreamInfo(name, type, labels.Count, rate, format, LslStreams.SourceId(name).Replace('\'', '_'))
        {
            Channels = [.. labels.Select(label => new ChannelInfo(label))],
        });
}

using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>The stream on which the cues of the service's own runs go out.</summary>
internal sealed class GuidedCueOutlet(ILslBackend lsl, string output) : ISessionSink, IDisposable
{
    private readonly IOutlet _outlet = lsl.CreateOutlet(LslStreams.DescribeMarkers($"{output}-Cues"));

    public StreamInfo Info => _outlet.Info;

    public void Write(SessionEvent e)
    {
        if (e is CueReceived(var cue, CueOrigin.Guided))
        {
            _outlet.Push([cue.Label], cue.Time);
        }
    }

    public void Dispose() => _outlet.Dispose();
}

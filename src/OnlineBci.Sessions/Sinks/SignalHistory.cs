using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>A stretch of signal that the Decoder found fault with, and the channels that it rebuilt there.</summary>
internal sealed record FlaggedSpan(long Number, double Start, double End, Quality Quality, IReadOnlyList<string> Repaired);

/// <summary>Keeps the last half minute of EEG and its flags for all who watch the traces. However many, it costs one copy.</summary>
internal sealed class SignalHistory : ISessionSink
{
    // Half a minute of rows at the shortest hop.
    private const int KeptFlags = 512;

    private volatile SampleRing? _samples;
    private volatile FlaggedSpan[] _flags = [];
    private double _hopSeconds = ModelSelector.DefaultHopSeconds;
    private double _windowSeconds;

    /// <summary>The samples of the stream that sent last.</summary>
    public SampleRing? Samples => _samples;

    public IReadOnlyList<FlaggedSpan> Flags => _flags;

    public void Write(SessionEvent e)
    {
        switch (e)
        {
            case SampleChunk chunk:
                _samples = ReferenceEquals(_samples?.Source, chunk.Source) ? _samples : new(chunk.Source);
                _samples.Write(chunk);
                break;
            case ModelChanged { Model.Settings: var settings }:
                _hopSeconds = settings.HopSeconds;
                _windowSeconds = settings.WindowSeconds;
                break;
            case ChannelsRepaired(var channels, var stamp):
                Flag(stamp, _windowSeconds, Quality.Repaired, channels);
                break;

            // The lack of a model says nothing about the signal.
            case Decided row when (row.Decision.Quality & ~Quality.NoModel) is >= Quality.Gap and var quality:
                Flag(row.SampleStamp, quality == Quality.Artifact ? _windowSeconds : _hopSeconds, quality, []);
                break;
        }
    }

    private void Flag(double end, double seconds, Quality quality, IReadOnlyList<string> repaired)
    {
        var number = _flags is [.., var last] ? last.Number + 1 : 0;
        _flags = [.. _flags.TakeLast(KeptFlags - 1), new(number, end - seconds, end, quality, repaired)];
    }
}

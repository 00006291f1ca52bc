using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Playback;
using OnlineBci.Recordings;
using OnlineBci.Service;
using OnlineBci.Settings;

namespace OnlineBci.Dashboard;

internal sealed record StreamView(string Name, string Type, int Channels, double Rate, string Host, string SourceId, bool Eeg)
{
    public static StreamView Of(Lsl.StreamInfo stream) =>
        new(stream.Name, stream.Type, stream.ChannelCount, stream.Rate, stream.Hostname, stream.SourceId, StreamChoice.IsEeg(stream));
}

internal sealed record ModelView(string Name, string Detector, int Channels, double HopSeconds, double Threshold, HeldOutFigures Figures);

internal sealed record ProtocolView(int Trials, double TrialSeconds, double PauseSeconds);

/// <summary>All that the monitor shows of one amplifier, but for the decisions and the scalp.</summary>
internal sealed class StatusView(Booth booth, AppSettings settings)
{
    private readonly Amplifier _amplifier = booth.Amplifier;

    public string Amplifier => _amplifier.Settings.Output;

    public IEnumerable<string> Amplifiers => settings.EachAmplifier().Select(amplifier => amplifier.Output);

    public double Now => _amplifier.Now;

    public bool Simulated => Stream?.Name.StartsWith(SimulatedAmplifier.Name, StringComparison.Ordinal) ?? false;

    public StreamView? Stream => _amplifier.Health.Source is { } source ? StreamView.Of(source.Stream) : null;

    public string? Markers => _amplifier.Markers.Current?.Name;

    public ModelView? Model => _amplifier.Model is { Content: var content } model
        ? new(
            booth.NameOf(model),
            content.Settings.DetectorName,
            model.Channels.Count,
            content.Settings.HopSeconds,
            content.Detector.Threshold,
            content.HeldOut)
        : null;

    public double? LatencyMs => _amplifier.Health.Last.IsDecided ? 1000 * _amplifier.Health.LatencySeconds : null;

    public long Gaps => _amplifier.Engine.Gaps;

    public long Reconnections => _amplifier.Health.Reconnections;

    public long Overloads => _amplifier.Engine.Overloads;

    public string? Recording => Path.GetFileName(_amplifier.Recorder?.Path);

    public IEnumerable<Trouble> Troubles => Trouble.Of(booth);

    public ProtocolView Protocol => new(settings.Protocol.Trials, settings.Protocol.TrialSeconds ?? 5, settings.Protocol.PauseSeconds);

    public RunView? Run => booth.Run?.View;

    public FitView? Fit => booth.Fit?.View;
}

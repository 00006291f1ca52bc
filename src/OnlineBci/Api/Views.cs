using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;
using OnlineBci.Lsl;
using OnlineBci.Reports;
using OnlineBci.Sessions;
using OnlineBci.Sessions.Playback;
using OnlineBci.Sessions.Sinks;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Settings;
using static OnlineBci.Sessions.Workflow.Participant;

namespace OnlineBci.Api;

/// <summary>The JSON that the operator's routes give. The names are a promise; docs/reference/openapi.json lists them.</summary>
internal static class Views
{
    /// <summary>All that the monitor shows of one amplifier, but for the decisions and the scalp.</summary>
    public static object Status(SessionWorkflow workflow, SessionGroup all, ProtocolSettings protocol, double now)
    {
        var health = workflow.Session.Health;
        var status = workflow.Status();
        return new
        {
            Amplifier = workflow.Session.Settings.Output,
            Amplifiers = all.Outputs(),
            Now = now,
            Simulated = health.Stream?.Name.StartsWith(SimulatedAmplifier.Name, StringComparison.Ordinal) ?? false,
            Stream = health.Stream is { } stream ? Stream(stream) : null,
            status.Markers,
            Participant = workflow.Participant is { } participant ? Participant(participant) : null,
            Model = workflow.Session.Model is { } model ? Model(model, status.Model) : null,
            LatencyMs = health.Last.IsDecided ? 1000 * health.LatencySeconds : (double?)null,
            health.Gaps,
            health.Reconnections,
            health.Overloads,
            Drift = new { Distance = health.Drift, health.HasDrifted },
            AdaptedTrials = health.Adaptation?.Trials ?? 0,
            status.Recording,
            Troubles = status.Alerts.Select(alert => new { Severity = alert.IsError ? "error" : "warning", alert.What, alert.Cure }),
            Protocol = new { protocol.Trials, TrialSeconds = protocol.GuidedTrialSeconds, protocol.PauseSeconds, protocol.BaselineSeconds },
            Run = workflow.Runs.View,
            status.Fit,
        };
    }

    public static object Stream(StreamInfo stream) => new
    {
        stream.Name,
        stream.Type,
        Channels = stream.ChannelCount,
        stream.Rate,
        Host = stream.Hostname,
        stream.SourceId,
        Eeg = LslStreams.IsEeg(stream),
    };

    public static object Scalp(ScalpView scalp)
    {
        var places = ScalpMap.Places([.. scalp.Labels]);
        var electrodes = scalp.Labels.Zip(scalp.Electrodes, (label, found) => new
        {
            Label = label,
            Name = ChannelLabels.Display(label),
            places[label].X,
            places[label].Y,
            found.State,
            found.Amplitude,
        });
        return new { Electrodes = electrodes, scalp.Links };
    }

    public static object Files(DataFolder data) => new
    {
        Recordings = data.Recordings().Select(file => new
        {
            file.Name,
            Bytes = file.Length,
            Kind = DataFolder.KindOf(file.Name) ?? RunKind.Calibration,
            Participant = OwnerOf(file.Name),
        }),
        Models = data.Models().Select(file => new
        {
            file.Name,
            Participant = OwnerOf(file.Name),
            Report = Path.ChangeExtension(file.FullName, ".html") is var report && File.Exists(report) ? ReportUrl(report) : null,
        }),
    };

    public static object Participant(Participant participant) =>
        new { participant.Id, Session = participant.PresentSession, participant.LastModel };

    public static string ReportUrl(string path) => $"/reports/{Uri.EscapeDataString(Path.GetFileName(path))}";

    private static object Model(Model model, string name) => new
    {
        Name = name,
        Participant = OwnerOf(name),
        Detector = model.Settings.DetectorName,
        Channels = model.Channels.Count,
        model.Settings.HopSeconds,
        model.Threshold,
        model.Settings.SelfPaced,
        Figures = model.HeldOut,
    };
}

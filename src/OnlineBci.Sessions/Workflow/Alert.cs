using OnlineBci.Sessions.Live;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Sessions.Workflow;

/// <summary>Something that is wrong now, and what the operator can do about it. Unless it is an error, it is a warning.</summary>
[Experimental("OBCI001")]
public sealed record Alert(string What, string Cure, bool IsError = false)
{
    // A gap or an overload is over at once, and is shown for long enough to be read.
    private const double RecentSeconds = 30;

    internal static IEnumerable<Alert> Of(LiveSession session, CuedRun? run) => new[]
    {
        If(session.Recorder?.Problem ?? run?.Recorder.Problem, "The recording is not being saved", isError: true),
        If(
            (session.Recorder?.Loss ?? run?.Recorder.Loss) is { } loss ? $"{loss} Check the disk, and start a new recording." : null,
            "The recording may be incomplete",
            isError: true),
        OfSignal(session),
        OfTiming(session.HealthSink, session.Context.Now),
        If(session.MarkerReader.Problem, "No marker stream"),
        If(run?.Silence, "No cue has come"),
        If(run?.Mismatch, "The cues do not match"),
        OfModel(session.Pipeline.Models),
        If(session.Health.HasDrifted ? DriftMeasured.Cure : null, "The signal has drifted from the calibration"),
    }.OfType<Alert>().OrderByDescending(alert => alert.IsError);

    internal static IEnumerable<Alert> OfOwner(string model, Participant? participant) => participant?.MayOwn(model) == false
        ?
        [
            new(
                "The model is another person's",
                $"It was fitted to {Participant.OwnerOf(model)}. Calibrate {participant.Id}, or use their last model."),
        ]
        : [];

    private static Alert? If(string? problem, string what, bool isError = false) => problem is null ? null : new(what, problem, isError);

    private static Alert? OfSignal(LiveSession session) => session.Health switch
    {
        { Stream: null } => new("No EEG stream", session.EegReader.Problem ?? "Looking for one. Start the amplifier's LSL program.", true),
        { Last.Quality: var quality } when quality.HasFlag(Quality.NoSignal) =>
            new("The stream sends no samples", "Start or resume the acquisition in the amplifier's program.", IsError: true),
        { Last.Quality: Quality.Artifact } =>
            new("Too many bad channels", "Ask the person to keep still, and check the reference and the ground."),
        { Last.Quality: Quality.Repaired } => new(
            $"Rebuilding {string.Join(", ", session.Pipeline.Models.Relay?.Current.RepairedChannels ?? [])}",
            "Decisions go on. Add gel, or reseat the electrode."),
        _ => null,
    };

    private static Alert? OfTiming(HealthSink health, double now) =>
        now - health.OverloadAt < RecentSeconds ? new("The service fell behind", "Close other programs, or calibrate with a longer hop.")
        : now - health.GapAt < RecentSeconds ? new("Samples were lost", "Check the amplifier's cable or radio link, and the network.")
        : null;

    private static Alert? OfModel(ModelSelector models) => models switch
    {
        { Model: null } => new("No model", "Calibrate, or choose an earlier model."),
        { Misfit: { } misfit } => new("The model does not fit the stream", misfit, IsError: true),
        { Model.HeldOut.Suspicion: { } suspicion } => new("The model is suspect", suspicion),
        { Model.HeldOut: { BeatsChance: false } figures } => new("The model is not better than chance", figures.Advice),
        _ => null,
    };
}

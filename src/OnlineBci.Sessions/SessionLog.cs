using System.Net;

namespace OnlineBci.Sessions;

/// <summary>Everything that sessions write to their log.</summary>
internal static partial class SessionLog
{
    [LoggerMessage(LogLevel.Information, "Started. The LSL back end is {Backend}.")]
    public static partial void Started(this ILogger log, string backend);

    [LoggerMessage(LogLevel.Information, "Stopped.")]
    public static partial void Stopped(this ILogger log);

    [LoggerMessage(LogLevel.Information, "Publishing decisions as '{Output}'.")]
    public static partial void Publishing(this ILogger log, string output);

    [LoggerMessage(
        LogLevel.Warning,
        "Another stream is also called '{Output}', on {Host}, so apps may read the wrong one. "
        + "Stop the other program, or give this service another name with --output.")]
    public static partial void OutputTaken(this ILogger log, string output, string host);

    [LoggerMessage(LogLevel.Warning, "Waiting for {Content}. {Problem}")]
    public static partial void Waiting(this ILogger log, string content, string problem);

    [LoggerMessage(LogLevel.Information, "Connected to '{Stream}' on {Host}: {Channels} channels at {Rate} Hz.")]
    public static partial void StreamConnected(this ILogger log, string stream, string host, int channels, double rate);

    [LoggerMessage(LogLevel.Warning, "{Finding}")]
    public static partial void RateCorrected(this ILogger log, string finding);

    [LoggerMessage(
        LogLevel.Warning,
        "'{Stream}' declares no rate and its stamps show none, so it is neither decoded nor recorded until they do. "
        + "Declare the rate in the program that sends it.")]
    public static partial void NoRate(this ILogger log, string stream);

    [LoggerMessage(LogLevel.Warning, "Lost '{Stream}', and looking for it again. {Reason}")]
    public static partial void StreamLost(this ILogger log, string stream, string reason);

    [LoggerMessage(
        LogLevel.Warning,
        "'{Stream}' is published twice, as when a restarted program leaves its old outlet behind. Following the one that sends.")]
    public static partial void TwinFollowed(this ILogger log, string stream);

    [LoggerMessage(
        LogLevel.Warning,
        "'{Stream}' does not answer time probes, so it is aligned by when its samples arrive, which is less exact. "
        + "Let LSL's UDP ports through the firewall of {Host}.")]
    public static partial void ClockNotMeasured(this ILogger log, string stream, string host);

    [LoggerMessage(LogLevel.Error, "The model does not fit '{Stream}', so nothing is decided. {Problem}")]
    public static partial void ModelDoesNotFit(this ILogger log, string stream, string problem);

    [LoggerMessage(LogLevel.Information, "Swapped the model for one with held-out J {J:0.00}.")]
    public static partial void ModelSwapped(this ILogger log, double j);

    [LoggerMessage(LogLevel.Error, "The old model stays in use. {Problem}")]
    public static partial void ModelKept(this ILogger log, string problem);

    [LoggerMessage(
        LogLevel.Warning,
        "The recorded session began with another model. The given one is used throughout, so the rows are not those that were sent.")]
    public static partial void OtherModel(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "OSC cannot be sent to {Target}: {Reason}. Check the network and --osc. Decisions go on over LSL.")]
    public static partial void OscFailed(this ILogger log, IPEndPoint target, string reason);

    [LoggerMessage(LogLevel.Information, "Left out, as the model does not use them: {Channels}.")]
    public static partial void LeftOut(this ILogger log, string channels);

    [LoggerMessage(LogLevel.Warning, "The unit is missing or wrong. Guessed a scale of {Scale:0.#########} at {Seconds:0.0} s.")]
    public static partial void ScaleGuessed(this ILogger log, double scale, double seconds);

    [LoggerMessage(LogLevel.Warning, "Rebuilding {Channels} from the other channels. Check those electrodes.")]
    public static partial void Repairing(this ILogger log, string channels);

    [LoggerMessage(
        LogLevel.Warning,
        "'{Stream}' is stamped on {Clock} ({Stamp:0} s), not on the LSL clock ({Now:0} s). It is aligned by when its samples arrive.")]
    public static partial void ForeignClock(this ILogger log, string stream, string clock, double stamp, double now);

    [LoggerMessage(
        LogLevel.Warning,
        "The signal has drifted from the calibration, to {Distance:0.00} times the limit, so decisions may be poor. {Cure}")]
    public static partial void Drifted(this ILogger log, double distance, string cure);

    [LoggerMessage(LogLevel.Information, "Adapted the model to {Trials} trials, and saved it as '{Path}'.")]
    public static partial void AdaptedModelSaved(this ILogger log, int trials, string path);

    [LoggerMessage(LogLevel.Information, "Cue '{Label}'.")]
    public static partial void Cue(this ILogger log, string label);

    [LoggerMessage(LogLevel.Warning, "Over {Count} cues came in {Seconds} s. The rest are used but not logged. Check the trigger channel.")]
    public static partial void TooManyCues(this ILogger log, int count, int seconds);

    [LoggerMessage(
        LogLevel.Warning,
        "A gap in '{Stream}' (number {Count}): samples are missing, or its clock jumped. Decoding starts afresh.")]
    public static partial void Gap(this ILogger log, string stream, long count);

    [LoggerMessage(
        LogLevel.Warning,
        "Overload (number {Count}): EEG came faster than it was decoded, so the service skipped to the present. "
        + "Lengthen the hop, or free the processor.")]
    public static partial void Overloaded(this ILogger log, long count);

    [LoggerMessage(LogLevel.Information, "Recording to '{Path}'.")]
    public static partial void Recording(this ILogger log, string path);

    [LoggerMessage(LogLevel.Error, "THE RECORDING '{Path}' IS NOT BEING SAVED. {Problem} Decisions go on.")]
    public static partial void RecordingNotSaved(this ILogger log, string path, string problem);

    [LoggerMessage(LogLevel.Error, "THE RECORDING '{Path}' MAY BE INCOMPLETE: {Loss} Check it with `online-bci inspect`.")]
    public static partial void RecordingIncomplete(this ILogger log, string path, string loss);

    [LoggerMessage(LogLevel.Information, "Fitted '{Path}'. Held-out AUC {Auc:0.00}; verdict: {Verdict}. {Advice}")]
    public static partial void Fitted(this ILogger log, string path, double auc, string verdict, string advice);

    [LoggerMessage(LogLevel.Warning, "No cue has come. {Problem}")]
    public static partial void NoCue(this ILogger log, string problem);

    [LoggerMessage(LogLevel.Warning, "The cues do not match. {Problem}")]
    public static partial void CuesDoNotMatch(this ILogger log, string problem);

    [LoggerMessage(LogLevel.Information, "The run was cut short. Its {Imagery} imagery and {Rest} rest trials are in '{Path}'. {Advice}")]
    public static partial void RunCutShort(this ILogger log, int imagery, int rest, string path, string advice);

    [LoggerMessage(LogLevel.Information, "The fit was cut short. Its trials are in {Paths}. {Advice}")]
    public static partial void FitCutShort(this ILogger log, string paths, string advice);

    [LoggerMessage(LogLevel.Information, "The fit was cancelled. Its recordings are kept.")]
    public static partial void FitCancelled(this ILogger log);

    [LoggerMessage(LogLevel.Error, "No model was fitted. {Problem}")]
    public static partial void FitFailed(this ILogger log, string problem);

    [LoggerMessage(LogLevel.Error, "The fit failed. This is a fault in OnlineBci; please report it.")]
    public static partial void FitFault(this ILogger log, Exception exception);

    [LoggerMessage(LogLevel.Error, "The {Part} thread failed, and starts again. This is a fault in OnlineBci; please report it.")]
    public static partial void Fault(this ILogger log, Exception exception, string part);
}

using System.Collections.Concurrent;
using OnlineBci.Core.Metrics;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Sessions.Workflow;

/// <summary>A session, with the held-out figures of its last calibration and the scores of its feedback runs.</summary>
[Experimental("OBCI001")]
public sealed record SessionSummary(int Number, DateOnly Date, string? Model, HeldOutFigures? Figures, IReadOnlyList<RunScore> Feedback);

/// <summary>Reads how participants did, session by session, from their files.</summary>
[Experimental("OBCI001")]
public sealed class SessionHistory
{
    // A model is megabytes of JSON, and the page asks again and again.
    private readonly ConcurrentDictionary<string, (DateTime Written, HeldOutFigures? Figures)> _read = new();

    /// <summary>The sessions that have files, in order.</summary>
    public IEnumerable<SessionSummary> Of(Participant participant) =>
        from number in participant.Sessions
        let files = participant.Files(number).ToList()
        where files.Count > 0
        let model = participant.Models(number).LastOrDefault(IsCalibration)
        select new SessionSummary(
            number,
            DateOnly.FromDateTime(files.Min(file => file.LastWriteTime)),
            model?.Name,
            model is null ? null : FiguresOf(model),
            FeedbackScores.Of(files));

    // An adapted model has no report. Its figures are those of an earlier day, and must not pass for this one's.
    private static bool IsCalibration(FileInfo model) => File.Exists(Path.ChangeExtension(model.FullName, ".html"));

    private static HeldOutFigures? Load(FileInfo model)
    {
        try
        {
            return ModelFile.Load(model.FullName).HeldOut;
        }
        catch (InputException)
        {
            // The session is listed without figures. Putting the model in use tells what is wrong with it.
            return null;
        }
    }

    private HeldOutFigures? FiguresOf(FileInfo model) =>
        _read.TryGetValue(model.FullName, out var known) && known.Written == model.LastWriteTimeUtc
            ? known.Figures
            : (_read[model.FullName] = (model.LastWriteTimeUtc, Load(model))).Figures;
}

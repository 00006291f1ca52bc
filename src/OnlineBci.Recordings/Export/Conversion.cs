using System.Diagnostics.CodeAnalysis;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Export;

/// <summary>A recording that was written in another format.</summary>
/// <param name="Files">The new files.</param>
/// <param name="Losses">What they do not keep.</param>
[Experimental("OBCI001")]
public sealed record Conversion(IReadOnlyList<string> Files, IReadOnlyList<string> Losses)
{
    /// <summary>Writes one signal and the cues. No file is replaced, and after a failure or a stop none is left.</summary>
    /// <param name="recording">The source.</param>
    /// <param name="signal">One of its signals.</param>
    /// <param name="path">The new file, whose extension chooses the format.</param>
    /// <param name="decisionsPath">A new BIDS events file for the decisions that the recording holds, if one is wanted.</param>
    /// <param name="time">Gives the date of an XDF file.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="InputException">A name is taken or cannot be written, or the format cannot hold the signal.</exception>
    public static Conversion Write(
        Recording recording, RecordedSignal signal, string path, string? decisionsPath, TimeProvider time, CancellationToken stop)
    {
        try
        {
            using var drafts = new Drafts();
            var write = WriterFor(path, drafts, time);
            var events = decisionsPath is null ? null : drafts.Create(decisionsPath);
            var decisions = events is null ? null : new DecisionEvents(recording);
            var source = new ExportSource(recording, signal, decisions?.Times ?? [], stop);
            source.Note(
                "One signal is written; --stream picks another, and --decisions takes a session's decisions along. Left out",
                recording.Signals.Where(other => other != signal && (decisions is null || other.Type != "BCI"))
                    .Select(other => $"{other}"));
            if (recording.ServiceNotes.Count > 0)
            {
                source.Losses.Add("The session's models and its notes of resets are left out.");
            }

            var onsetOf = write(source);
            decisions?.Write(events!, onsetOf);
            return new(drafts.Publish(), source.Losses);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be written: {e.Message} Free some space, or choose another place.", e);
        }
    }

    private static Func<ExportSource, Func<double, double>> WriterFor(string path, Drafts drafts, TimeProvider time)
    {
        switch (Path.GetExtension(path).ToUpperInvariant())
        {
            case ".XDF":
                var xdf = drafts.Create(path);
                return source => XdfExport.Write(source, xdf, time.GetLocalNow());
            case ".EDF":
                var edf = drafts.Create(path);
                return source => new EdfExport(source).Write(edf);
            case ".VHDR":
                return new BrainVisionExport(path, drafts).Write;
            default:
                throw new InputException($"'{path}' names no format that we write. End it in .xdf, .edf or .vhdr.");
        }
    }
}

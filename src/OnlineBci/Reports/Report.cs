using OnlineBci.Recordings.Files;

namespace OnlineBci.Reports;

/// <summary>A self-contained page, and the scores that go beside it if it has any.</summary>
internal sealed record Report(string Page, string? Scores = null)
{
    /// <summary>F.scores.csv for F.html.</summary>
    public static string ScoresPath(string path) => Path.ChangeExtension(path, ".scores.csv");

    public void Save(string path)
    {
        AtomicFile.WriteText(path, writer => writer.Write(Page));

        // A device such as /dev/stdout has no folder to put a second file in.
        if (Scores is not null && Path.GetDirectoryName(Path.GetFullPath(path)) != "/dev")
        {
            AtomicFile.WriteText(ScoresPath(path), writer => writer.Write(Scores));
        }
    }
}

using System.Text;
using OnlineBci.Core.Studies;

namespace OnlineBci.Reports;

/// <summary>The score of every link and node, without and with denoising, for a spreadsheet.</summary>
internal static class ScoresCsv
{
    public static string Of(IEnumerable<Separation> subspaces, string[] channels) =>
        "subspace,kind,from,to,score,shuffled_score\n" + string.Concat(Rows(subspaces, channels, prefix: ""));

    public static string Of(TrialsStudy study) =>
        "subject,subspace,kind,from,to,score,shuffled_score\n"
        + string.Concat(study.Subjects.SelectMany(subject => Rows(subject.Figures.InBand, subject.Channels, $"{Text(subject.Name)},")));

    /// <summary>A link that holds the file, so that the page can be passed on alone.</summary>
    public static string Link(string csv) =>
        $"<p><a download=\"scores.csv\" href=\"data:text/csv;charset=utf-8;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(csv))}\">"
        + "Download all scores as CSV</a></p>"
        + Html.Paragraph(
            "Its columns are subject (in a study), subspace (ALL or L+H), kind (link or node), from and to (channel labels; a node has no "
            + "second one), and score and shuffled_score (the share of the fitted J, with true and with shuffled labels). A label that "
            + "starts with =, +, - or @ gets an apostrophe in front.");

    /// <summary>Quotes a label. An apostrophe in front keeps a spreadsheet from taking it for a formula.</summary>
    public static string Text(string label)
    {
        var plain = string.Concat(label.Select(c => char.IsControl(c) ? ' ' : c));
        var guard = plain.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        return $"\"{guard}{plain.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    // L∪H is spelt in ASCII, as spreadsheets guess a file's encoding.
    private static IEnumerable<string> Rows(IEnumerable<Separation> subspaces, string[] channels, string prefix) =>
        from one in subspaces
        where one.Subspace is Subspace.All or Subspace.Both
        from score in GraphScore.Ranked(one, channels)
        let ends = score.IsNode ? $"node,{Text(score.From)}," : $"link,{Text(score.From)},{Text(score.To)}"
        select $"{prefix}{one.Subspace.Replace('∪', '+')},{ends},{score.Score:G6},{score.Shuffled:G6}\n";
}

using System.CommandLine;
using OnlineBci.Core;
using OnlineBci.Recordings.Files;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>--report F.html</c>.</summary>
internal sealed class ReportFlag : Option<string>
{
    public ReportFlag()
        : base("--report")
    {
        HelpName = "F.html";
        Description = "Also write a page with the figures. Any scores go to F.scores.csv.";
    }

    /// <summary>
    /// Refuses, before any work is done, a report that cannot be written or that would replace another of the command's files.
    /// </summary>
    public void Check(ParseResult parsed, IReadOnlyList<string> inputs, string? output = null)
    {
        if (parsed.GetValue(this) is not { } path)
        {
            return;
        }

        foreach (var target in (string[])[path, Report.ScoresPath(path)])
        {
            AtomicFile.Check(target, inputs);
            if (output is not null && Path.GetFullPath(output).Equals(Path.GetFullPath(target), StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"The report would replace the model, '{output}'. Give --report another name.");
            }
        }
    }

    /// <summary>Makes and saves the report, if one was asked for.</summary>
    public void Write(ParseResult parsed, StoppableWork work, Func<Report> make)
    {
        if (parsed.GetValue(this) is { } path)
        {
            var report = make();
            work.Save(() => report.Save(path));
            Terminal.Remark($"Wrote {path}.");
        }
    }
}

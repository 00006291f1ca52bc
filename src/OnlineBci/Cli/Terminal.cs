using Spectre.Console;

namespace OnlineBci.Cli;

/// <summary>Writes for a person: results to standard output, remarks to standard error.</summary>
internal static class Terminal
{
    /// <summary>Labels and names come from files and the network, and must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c is not ('\n' or '\r') ? '?' : c));

    public static void Say(string line) => Console.WriteLine(Printable(line));

    public static void Remark(string line) => Console.Error.WriteLine(Printable(line));

    public static void Table(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        table.AddColumns([.. headers.Select(header => new TableColumn(new Text(header)))]);
        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        // A file or pipe has no width, and wrapped cells would only hinder whoever reads it.
        AnsiConsole.Profile.Width = Console.IsOutputRedirected ? 200 : AnsiConsole.Profile.Width;
        AnsiConsole.Write(table);
    }
}

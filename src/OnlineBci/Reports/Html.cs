using System.Net;

namespace OnlineBci.Reports;

/// <summary>The parts of a page. A parameter called text is escaped here; one called html comes from another of these parts.</summary>
internal static class Html
{
    private static readonly string Style = ReadStyle();

    public static string Escape(string text) => WebUtility.HtmlEncode(string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)));

    /// <summary>A whole document. Its policy lets the browser run no script and fetch nothing.</summary>
    public static string Page(string titleText, string subtitleText, params IEnumerable<string> html) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Escape(titleText)} · OnlineBci</title>
        <style>{Style}</style>
        </head>
        <body>
        <header><p class="brand">OnlineBci</p><h1>{Escape(titleText)}</h1>{Paragraph(subtitleText)}</header>
        <main>
        {string.Join('\n', html)}
        </main>
        </body>
        </html>

        """;

    public static string Section(string titleText, string leadText, params IEnumerable<string> html) =>
        $"<section><h2>{Escape(titleText)}</h2>{Paragraph(leadText)}\n{string.Join('\n', html)}</section>";

    public static string Paragraph(string text) => $"<p>{Escape(text)}</p>";

    /// <summary>Two to a row, where there is room.</summary>
    public static string Columns(params IEnumerable<string> html) => $"<div class=\"columns\">{string.Join('\n', html)}</div>";

    /// <summary>Small figures, some to a row.</summary>
    public static string Panels(int inRow, IEnumerable<string> html) => $"<div class=\"panels of-{inRow}\">{string.Join('\n', html)}</div>";

    /// <summary>The caption under a section's figures.</summary>
    public static string Method(string text) => $"<p class=\"method\"><b>Method.</b> {Escape(text)}</p>";

    public static string Figure(string captionText, params IEnumerable<string> html) =>
        $"<figure><figcaption>{Escape(captionText)}</figcaption>{string.Concat(html)}</figure>";

    public static string Tiles(params IEnumerable<(string Name, string Value)> texts) =>
        $"<dl>{string.Concat(texts.Select(tile => $"<div><dt>{Escape(tile.Name)}</dt><dd>{Escape(tile.Value)}</dd></div>"))}</dl>";

    public static string Table(FigureTable table)
    {
        string Row(string tag, string[] cells) => "<tr>" + string.Concat(cells.Select((cell, i) =>
            $"<{tag}{(i < table.Labels ? " class=\"label\"" : "")}>{Escape(cell)}</{tag}>")) + "</tr>\n";

        var rows = string.Concat(table.Rows.Select(row => Row("td", row)));
        return Figure(table.Title, $"<table><thead>{Row("th", table.Headers)}</thead><tbody>{rows}</tbody></table>");
    }

    private static string ReadStyle()
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(typeof(Html), "report.css")!);
        return reader.ReadToEnd();
    }
}

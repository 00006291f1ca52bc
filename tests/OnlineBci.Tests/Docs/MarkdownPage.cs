using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Extensions.Tables;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace OnlineBci.Tests.Docs;

/// <summary>A Markdown file of the checkout, read as GitHub reads it.</summary>
internal sealed class MarkdownPage
{
    private static readonly MarkdownPipeline Dialect =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).UsePreciseSourceLocation().Build();

    private readonly MarkdownDocument _document;

    public MarkdownPage(string name)
    {
        Name = name;
        Text = Checkout.Read(name);
        _document = Markdown.Parse(Text, Dialect);
    }

    public static IReadOnlyList<MarkdownPage> All { get; } = [.. Checkout.Files(".md").Select(name => new MarkdownPage(name))];

    /// <summary>The path from the checkout's root.</summary>
    public string Name { get; }

    public string Text { get; }

    public IEnumerable<string> Links => _document.Descendants<LinkInline>().Select(link => link.Url ?? "");

    public IEnumerable<string?> Anchors => _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    /// <summary>The code blocks in these languages, or with none named, all.</summary>
    public IEnumerable<string> Code(params string[] languages) => _document.Descendants<CodeBlock>()
        .Where(block => languages is [] || languages.Contains((block as FencedCodeBlock)?.Info))
        .Select(block => block.Lines.ToString());

    /// <summary>The rows of all tables, each as its cells' Markdown by their columns' headings.</summary>
    public IEnumerable<ILookup<string, string>> Rows() =>
        from table in _document.Descendants<Table>()
        let rows = table.Cast<TableRow>().Select(row => row.Select(SourceOf).ToArray()).ToArray()
        from row in rows.Skip(1)
        select rows[0].Zip(row).ToLookup(cell => cell.First, cell => cell.Second);

    private string SourceOf(Block cell) => Text.Substring(cell.Span.Start, Math.Max(cell.Span.Length, 0)).Trim(' ', '|');
}

using System.Text.RegularExpressions;
using OnlineBci.Cli;

namespace OnlineBci.Tests.Docs;

public sealed partial class ManualTests
{
    [Fact]
    public void Every_relative_link_and_anchor_resolves() => AssertNone(
        MarkdownPage.All.SelectMany(page => page.Links, (page, link) => (page.Name, Link: link)).Where(one => !one.Link.Contains(':')),
        one => Resolves(one.Name, one.Link) ? null : $"{one.Name} links to {one.Link}");

    [Fact]
    public void Every_page_that_the_source_names_exists() => AssertNone(
        Checkout.Files(".cs", ".csproj", ".props", ".js", ".html", ".py", ".sh", ".ps1", ".yaml", ".service", "Dockerfile")
            .SelectMany(file => DocsPath().Matches(Checkout.Read(file)), (file, path) => (File: file, Path: path.Value)),
        one => Resolves("README.md", one.Path) ? null : $"{one.File} names {one.Path}");

    [Fact]
    public void Every_command_line_parses() => AssertNone(
        from page in MarkdownPage.All
        from line in page.Code().SelectMany(ShellLines.Of)
        from words in ShellLines.Commands(line)
        where Path.GetFileName(words[0]) is "online-bci" or "online-bci.exe"
        select (page.Name, Line: line, Problem: CommandLine.UsageProblem(CommandLine.Parse(words[1..]))),
        one => one.Problem is null ? null : $"{one.Name}: {one.Line}: {one.Problem}");

    [Fact]
    public void Every_csharp_block_is_an_excerpt_of_a_compiled_file()
    {
        var sources = Checkout.Files(".cs").Select(file => WithoutLayout(Checkout.Read(file))).ToArray();

        AssertNone(
            MarkdownPage.All.SelectMany(page => page.Code("csharp", "cs", "c#"), (page, code) => (page.Name, Code: code)),
            one => WithoutLayout(one.Code) is var excerpt && sources.Any(source => source.Contains(excerpt, StringComparison.Ordinal))
                ? null
                : $"{one.Name} has code that is in no file:\n{one.Code}");
    }

    [Fact]
    public void Only_the_guide_for_contributors_names_the_tests_data_folder() =>
        AssertNone(MarkdownPage.All, page => page.Name != "CONTRIBUTING.md" && page.Text.Contains("../shared") ? page.Name : null);

    private static void AssertNone<T>(IEnumerable<T> items, Func<T, string?> fault)
    {
        var faults = items.Select(fault).ToArray();
        Assert.NotEmpty(faults);
        Assert.True(faults.All(one => one is null), string.Join('\n', faults.OfType<string>()));
    }

    private static bool Resolves(string page, string link)
    {
        var parts = Uri.UnescapeDataString(link).Split('#', 2);
        var target = parts[0] is "" ? page : Checkout.NameOf(Path.Combine(Shared.Checkout, page, "..", parts[0]));
        return parts is [_, var anchor]
            ? MarkdownPage.All.Any(other => other.Name == target && other.Anchors.Contains(anchor))
            : Checkout.Has(target);
    }

    private static string WithoutLayout(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));

    [GeneratedRegex(@"(?<![\w/])docs/[\w/-]+\.(md|json|png)(#[\w-]+)?")]
    private static partial Regex DocsPath();
}

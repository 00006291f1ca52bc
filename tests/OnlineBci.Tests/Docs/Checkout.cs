namespace OnlineBci.Tests.Docs;

/// <summary>The project's own files, by their paths from the checkout's root.</summary>
internal static class Checkout
{
    private static readonly string[] NotOurs = [".git", ".venv", "artifacts", "bin", "node_modules", "obj", "TestResults"];

    private static readonly string[] All = [.. Below(new(Shared.Checkout)).Select(NameOf).Order(StringComparer.Ordinal)];

    public static IEnumerable<string> Files(params string[] endings) =>
        All.Where(name => endings.Any(ending => name.EndsWith(ending, StringComparison.Ordinal)));

    /// <summary>Whether there is such a file or folder, in just this letter case.</summary>
    public static bool Has(string name) =>
        All.Any(file => file == name || file.StartsWith($"{name.TrimEnd('/')}/", StringComparison.Ordinal));

    public static string Read(string name) => File.ReadAllText(Path.Combine(Shared.Checkout, name)).ReplaceLineEndings("\n");

    public static string NameOf(string fullPath) => Path.GetRelativePath(Shared.Checkout, fullPath).Replace('\\', '/');

    private static IEnumerable<string> Below(DirectoryInfo folder) => folder.EnumerateFiles().Select(file => file.FullName)
        .Concat(folder.EnumerateDirectories().Where(child => !NotOurs.Contains(child.Name)).SelectMany(Below));
}

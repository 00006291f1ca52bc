namespace OnlineBci.Testing;

/// <summary>Finds the outside files that tests may read, in the folder <c>shared</c> beside the checkout.</summary>
internal static class Shared
{
    /// <summary>The root of the checkout.</summary>
    public static string Checkout { get; } = FindCheckout();

    /// <summary>The full path of a shared file or folder. Skips the test where it is missing.</summary>
    public static string Require(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(Checkout, "..", "shared", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relativePath} is not here.");
        return path;
    }

    /// <summary>Skips the test unless <c>LSL_LIB</c> names a liblsl.</summary>
    public static void RequireLiblsl() =>
        Assert.SkipUnless(File.Exists(Environment.GetEnvironmentVariable("LSL_LIB")), "LSL_LIB does not name a liblsl.");

    private static string FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "OnlineBci.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run outside a checkout.");
        }

        return folder.FullName;
    }

    /// <summary>The path of a program. Skips the test where there is none.</summary>
    public static string RequireProgram(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not on PATH.");
        return path;
    }
}

using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace OnlineBci.Tests;

/// <summary>Reads what the compiled assemblies refer to, so that no alias or global using can hide a dependency.</summary>
public sealed partial class ArchitectureTests
{
    private const string Core = "OnlineBci.Core";
    private const string Lsl = "OnlineBci.Lsl";
    private const string Recordings = "OnlineBci.Recordings";
    private const string Sessions = "OnlineBci.Sessions";
    private const string Program = "online-bci";
    private const string Root = FolderDependencies.Root;

    [Theory]
    [InlineData(Core)]
    [InlineData(Lsl)]
    [InlineData(Recordings, Core)]
    [InlineData(Sessions, Core, Lsl, Recordings)]
    [InlineData(Program, Core, Lsl, Recordings, Sessions)]
    public void A_project_uses_only_the_projects_below_it(string project, params string[] below) =>
        Assert.Equal(below, AssembliesUsedBy(project).Where(name => name is Core or Lsl or Recordings or Sessions or Program).Order());

    [Theory]
    [InlineData(Core, false)]
    [InlineData(Lsl, false)]
    [InlineData(Recordings, false)]
    [InlineData(Sessions, false)]
    [InlineData(Program, true)]
    public void Only_the_program_uses_AspNetCore(string project, bool uses) =>
        Assert.Equal(uses, AssembliesUsedBy(project).Any(name => name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal)));

    /// <summary>
    /// A cycle needs a use that runs against the order, so this rules out cycles too. Released types keep their namespaces, so a root
    /// folder may hold both the vocabulary and the entry point. There the one type that registers the implementations is exempt.
    /// </summary>
    [Theory]
    [InlineData(
        Core, null, Root, "Numerics", "Signals", "Preprocessing", "Ica", "Paradigms", "Classifiers", "Connectivity", "Decisions",
        "Settings", "Metrics", "Epochs", "Features", "Models", "Detection", "Training", "Evaluation", "Simulation", "Studies")]
    [InlineData(Lsl, "LslBackend", Root, "Managed", "Native")]
    [InlineData(
        Recordings, "RecordingFormats", Root, "Files", "Bci2000", "BrainVision", "Edf", "Eeglab", "Fif", "Gdf", "Text", "Xdf", "Export")]
    [InlineData(Sessions, null, Root, "Pipeline", "Sources", "Sinks", "Live", "Playback", "Workflow")]
    [InlineData(Program, null, "Settings", "Reports", "Api", "Page", "Hosting", "Diagnosis", "Cli", Root)]
    public void A_folder_uses_only_the_folders_listed_before_it(string project, string? exempt, params string[] order)
    {
        var violations = FolderDependencies.Violations(project, order, exempt);
        Assert.True(violations.Length == 0, string.Join('\n', violations));
    }

    // LslBackend names the back ends only in a method's body, and LiblslBackend names QueryRelay only in a lambda.
    [Theory]
    [InlineData("(root)/LslBackend uses Managed/ManagedBackend", Root, "Managed", "Native")]
    [InlineData("Managed/ManagedInlet uses (root)/Inlet", "Managed", "Native", Root)]
    [InlineData("Native/LiblslBackend uses Managed/QueryRelay", Root, "Native", "Managed")]
    [InlineData("The folder 'Native' is not listed.", Root, "Managed")]
    public void The_folder_check_finds_a_cycle_in_either_order_a_use_from_below_and_an_unlisted_folder(
        string violation, params string[] order) => Assert.Contains(violation, FolderDependencies.Violations(Lsl, order));

    [Theory]
    [InlineData(Core)]
    [InlineData(Lsl)]
    [InlineData(Recordings)]
    [InlineData(Sessions)]
    [InlineData(Program)]
    public void Only_tests_and_benchmarks_see_a_projects_internals(string project) => Assert.All(
        Assembly.Load(project).GetCustomAttributes<InternalsVisibleToAttribute>(),
        friend => Assert.Matches(@"\.(Tests|Benchmarks|Reliability)$", friend.AssemblyName));

    [Fact]
    public void Sessions_know_no_console_and_no_HTTP() => Assert.DoesNotContain(
        OutsideTypesUsedBy(Sessions), type => type is "System.Console" || type.StartsWith("System.Net.Http", StringComparison.Ordinal));

    [Fact]
    public void Core_touches_no_file_socket_console_or_clock() => Assert.Empty(OutsideTypesUsedBy(Core));

    [Theory]
    [InlineData(Recordings, "System.IO.File")]
    [InlineData(Lsl, "System.Net.Sockets.Socket")]
    [InlineData(Lsl, "System.Diagnostics.Stopwatch")]
    [InlineData(Program, "System.Console")]
    public void The_search_that_clears_Core_finds_what_other_projects_touch(string project, string type) =>
        Assert.Contains(type, OutsideTypesUsedBy(project));

    private static IEnumerable<string> AssembliesUsedBy(string project) =>
        Assembly.Load(project).GetReferencedAssemblies().Select(reference => reference.Name!);

    private static string[] OutsideTypesUsedBy(string project)
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load(project).Location));
        var metadata = file.GetMetadataReader();
        return [.. metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .Where(name => OutsideWorld().IsMatch(name))];
    }

    [GeneratedRegex(@"^System\.(IO\.|Net\.|Console|DateTime|TimeProvider|Diagnostics\.(Process|Stopwatch))")]
    private static partial Regex OutsideWorld();
}

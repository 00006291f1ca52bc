using System.Diagnostics;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Tests.Numerics;

/// <summary>The runtime chooses its instructions at start, so the kernels' tests run again in a process for each narrower set.</summary>
public sealed class InstructionSetTests
{
    private const string WidestVariable = "KERNEL_TESTS_WIDEST";

    private static readonly string[] Kernels =
        ["*.LinearAlgebraTests", "*.ConnectivityTests", "*.MeasureTests", "*.FilterTests", "*.RepairTests", "*.ReleasedFormatTests"];

    /// <summary>Whether this is such a process.</summary>
    internal static bool IsNarrowed => Environment.GetEnvironmentVariable(WidestVariable) is not null;

    // Without AVX-512, the other tests have already run on four lanes.
    public static TheoryData<string, int> Narrower =>
        WideLanes.IsSupported ? [("DOTNET_EnableAVX512", 4), ("DOTNET_EnableAVX2", 2)] : [("DOTNET_EnableAVX2", 2)];

    [Theory]
    [MemberData(nameof(Narrower))]
    public async Task The_kernels_pass_with_an_instruction_set_switched_off(string setting, int widest)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [GetType().Assembly.Location])
        {
            RedirectStandardOutput = true,
            Environment = { [setting] = "0", [WidestVariable] = $"{widest}" },
        };
        Array.ForEach([.. Kernels.SelectMany(name => new[] { "-class", name })], start.ArgumentList.Add);

        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.True(process.ExitCode == 0, output);
        Assert.Matches(@"Total: [1-9]\d, Errors: 0, Failed: 0, Skipped: 0", output);
    }

    /// <summary>Fails in a process that was given a switch which the runtime ignored.</summary>
    internal static void RequireSwitchObeyed()
    {
        if (int.TryParse(Environment.GetEnvironmentVariable(WidestVariable), out var widest))
        {
            Assert.InRange(WideLanes.IsSupported ? WideLanes.Count : PortableLanes.Count, 1, widest);
        }
    }
}

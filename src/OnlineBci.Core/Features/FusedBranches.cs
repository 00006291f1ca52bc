namespace OnlineBci.Core.Features;

/// <summary>The branches that stand beside the graph in the fused detector. A new one is a file, and a line here.</summary>
/// <remarks>Their bands stay within 8–30 Hz, away from the signals of eyes and muscles.</remarks>
internal static class FusedBranches
{
    public static IReadOnlyList<BranchRecipe> Recipes { get; } =
    [
        .. Cssp.Recipes,
        .. TangentSpace.Recipes,
    ];
}

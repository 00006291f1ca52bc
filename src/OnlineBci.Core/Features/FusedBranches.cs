namespace OnlineBci.Core.Features;

/// <summary>The branches that stand beside the graph in the fused detector. A new one is a file, and a line here.</summary>
internal static class FusedBranches
{
    public static IReadOnlyList<BranchRecipe> Recipes { get; } =
    [
        .. Cssp.Recipes,
        .. TangentSpace.Recipes,
    ];
}

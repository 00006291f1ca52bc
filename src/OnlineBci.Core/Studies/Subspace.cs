using OnlineBci.Core.Connectivity;

namespace OnlineBci.Core.Studies;

/// <summary>The part of a Laplacian's spectrum that the paper's rule keeps.</summary>
[Experimental(Preview.Id)]
public static class Subspace
{
    /// <summary>The whole spectrum.</summary>
    public const string All = "ALL";
    /// <summary>Both ends: the paper's denoising.</summary>
    public const string Both = "L∪H";

    /// <summary>ALL, L, H and L∪H, in that order.</summary>
    internal static (string Name, Denoising Denoising)[] Four(int low, int high) =>
    [
        (All, Denoising.None),
        ("L", new(DenoisingRule.Discard, low, 0)),
        ("H", new(DenoisingRule.Discard, 0, high)),
        (Both, new(DenoisingRule.Discard, low, high)),
    ];

    /// <summary>N_L and N_H on real data: a quarter of the channels, but 2 at least, as the smallest eigenvalue is always 0.</summary>
    public static int Quarter(int channels) => Math.Max(2, channels / 4);

    /// <summary>The four subspaces for a cap.</summary>
    internal static (string Name, Denoising Denoising)[] For(int channels) => Four(Quarter(channels), Quarter(channels));
}

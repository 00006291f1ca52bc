using MathNet.Numerics.LinearAlgebra;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Studies;

/// <summary>How far a perturbation moves a subspace: the Frobenius norm of the difference of the two projectors.</summary>
/// <param name="Subspace">The subspace's name.</param>
/// <param name="Trials">The distance in each active trial.</param>
/// <param name="Chance">The root mean square distance of two random subspaces of this size, √(2 k (1 − k / N)).</param>
[Experimental(Preview.Id)]
public sealed record SubspaceDistance(string Subspace, double[] Trials, double Chance)
{
    /// <summary>The mean over trials.</summary>
    public double Mean => Trials.Average();
}

/// <summary>Both experiments at one level of perturbation.</summary>
[Experimental(Preview.Id)]
public sealed record SyntheticLevel(Perturbation Perturbation, SubspaceDistance[] Distances, Separation[] Subspaces);

/// <summary>The paper's experiments on synthetic data: how robust each subspace is, and how well it separates the states.</summary>
[Experimental(Preview.Id)]
public sealed record SyntheticStudy(SyntheticModel Model, SyntheticLevel[] Levels)
{
    /// <summary>Draws the signals and runs both experiments.</summary>
    public static SyntheticStudy Run(SyntheticModel model)
    {
        if (model.Problems().ToArray() is { Length: > 0 } problems)
        {
            throw new InputException(string.Join(" ", problems));
        }

        var subspaces = Subspace.Four(model.Low, model.High);
        var drawn = Cores.Map(Perturbation.Levels, model.Draw);
        var truth = drawn[Array.IndexOf(Perturbation.Levels, Perturbation.Least)];
        return new(model, [.. Perturbation.Levels.Zip(drawn, (level, graphs) => new SyntheticLevel(
            level,
            [.. subspaces.Where(one => one.Name != Subspace.All).Select(one => Compare(one, truth, graphs, model.Nodes))],
            PaperAnalysis.Run(graphs, subspaces, TrialsStudy.Shuffles)))]);
    }

    /// <summary>‖P − Q‖ for the projectors on the kept eigenvectors of two Laplacians.</summary>
    internal static double Distance(double[] first, double[] second, Denoising kept) =>
        (Projector(first, kept) - Projector(second, kept)).FrobeniusNorm();

    private static SubspaceDistance Compare(
        (string Name, Denoising Denoising) subspace, LabelledGraph[] truth, LabelledGraph[] graphs, int nodes)
    {
        double size = subspace.Denoising.Low + subspace.Denoising.High;
        var distances =
            graphs.Where(graph => graph.Imagery).Select(g => Distance(truth[g.Trial].Laplacian, g.Laplacian, subspace.Denoising));
        return new(subspace.Name, [.. distances], Math.Sqrt(2 * size * (1 - (size / nodes))));
    }

    private static Matrix<double> Projector(double[] laplacian, Denoising kept)
    {
        var rising = Triangle.Unpack(laplacian).ToMathNet().Evd(Symmetricity.Symmetric).EigenVectors.ToColumnArrays();
        var basis = CreateMatrix.DenseOfColumnArrays([.. rising[..kept.Low], .. rising[^kept.High..]]);
        return basis.TransposeAndMultiply(basis);
    }
}

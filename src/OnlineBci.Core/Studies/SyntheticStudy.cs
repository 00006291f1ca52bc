using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Studies;

/// <summary>How far a perturbation moves a subspace: the Frobenius norm of the difference of the two projectors.</summary>
/// <param name="Subspace">The subspace's name.</param>
/// <param name="Trials">The distance in each active trial.</param>
/// <param name="Chance">The root mean square distance of two random subspaces of this size, √(2 k (1 − k / N)).</param>
internal sealed record SubspaceDistance(string Subspace, double[] Trials, double Chance)
{
    public double Mean => Trials.Average();
}

/// <summary>Both experiments at one level of perturbation.</summary>
internal sealed record SyntheticLevel(Perturbation Perturbation, SubspaceDistance[] Distances, Separation[] Subspaces);

/// <summary>The paper's experiments on synthetic data: how robust each subspace is, and how well it separates the states.</summary>
internal sealed record SyntheticStudy(SyntheticModel Model, SyntheticLevel[] Levels)
{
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
    public static double Distance(double[] first, double[] second, Denoising kept)
    {
        var difference = Projector(first, kept);
        difference.Add(Projector(second, kept), -1);
        return Math.Sqrt(difference.ToRows().Sum(row => Vectors.Dot(row, row)));
    }

    private static SubspaceDistance Compare(Subspace subspace, LabelledGraph[] truth, LabelledGraph[] graphs, int nodes)
    {
        double size = subspace.Denoising.Low + subspace.Denoising.High;
        var distances =
            graphs.Where(graph => graph.Imagery).Select(g => Distance(truth[g.Trial].Laplacian, g.Laplacian, subspace.Denoising));
        return new(subspace.Name, [.. distances], Math.Sqrt(2 * size * (1 - (size / nodes))));
    }

    private static Matrix Projector(double[] laplacian, Denoising kept)
    {
        var matrix = Triangle.Unpack(laplacian);
        double[] ones = [.. Enumerable.Range(0, matrix.Rows).Select(i => i < kept.Low || i >= matrix.Rows - kept.High ? 1.0 : 0)];
        SymmetricEigen.Of(matrix).Compose(ones, matrix);
        return matrix;
    }
}

using System.Numerics.Tensors;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Ica;

/// <summary>
/// Bell and Sejnowski's Infomax: the W that minimises −ln |det W| + E Σ 2 ln cosh(yᵢ/2), with y = W x. The solver is L-BFGS on
/// relative steps W ← (I + D) W, preconditioned by the Hessian that independent sources would have, as in Ablin, Cardoso and
/// Gramfort's Picard. It starts from W = I and draws no random numbers.
/// </summary>
internal static class Infomax
{
    // Sources with heavy tails settle long before this. Gaussian ones never do, as any rotation of them is as good as another.
    private const int MaxIterations = 100;
    private const int MaxHalvings = 10;
    private const int Memory = 7;
    private const double Tolerance = 1e-5;
    private const double LeastCurvature = 0.01;

    /// <summary>W for blocks of one length, each samples × components, of a white signal.</summary>
    public static Matrix Unmix(IReadOnlyList<Matrix> blocks)
    {
        var likelihood = new Likelihood(blocks);
        var point = likelihood.At(Matrix.Identity(blocks[0].Columns));
        var history = new List<(Matrix Step, Matrix Change)>();
        for (var i = 0; i < MaxIterations && Math.Abs(TensorPrimitives.MaxMagnitude<double>(point.Gradient.Elements)) > Tolerance; i++)
        {
            var step = Direction(point, history);
            if (Descend(likelihood, point, step) is { } next)
            {
                var change = next.Gradient.Clone();
                change.Add(point.Gradient, -1);
                if (Dot(step, change) > 0)
                {
                    history = [.. history.TakeLast(Memory - 1), (step, change)];
                }

                point = next;
            }
            else if (history.Count > 0)
            {
                history.Clear();
            }
            else
            {
                break;
            }
        }

        return point.Unmixing;
    }

    // Halves the step, in place, until the loss falls.
    private static Point? Descend(Likelihood likelihood, Point from, Matrix step)
    {
        for (var i = 0; i < MaxHalvings; i++, step.Scale(0.5))
        {
            var unmixing = Products.Multiply(step, from.Unmixing);
            unmixing.Add(from.Unmixing);
            if (likelihood.At(unmixing) is var next && next.Loss < from.Loss)
            {
                return next;
            }
        }

        return null;
    }

    // The two-loop recursion of L-BFGS.
    private static Matrix Direction(Point point, List<(Matrix Step, Matrix Change)> history)
    {
        var direction = point.Gradient.Clone();
        var weights = new double[history.Count];
        for (var i = history.Count - 1; i >= 0; i--)
        {
            var (step, change) = history[i];
            weights[i] = Dot(step, direction) / Dot(step, change);
            direction.Add(change, -weights[i]);
        }

        Precondition(direction, point.Curvature);
        foreach (var (i, (step, change)) in history.Index())
        {
            direction.Add(step, weights[i] - (Dot(change, direction) / Dot(step, change)));
        }

        direction.Scale(-1);
        return direction;
    }

    // The Hessian couples D_ij with D_ji alone, by the block [h_ij 1; 1 h_ji], which is lifted until it is positive definite.
    private static void Precondition(Matrix d, Matrix h)
    {
        for (var i = 0; i < d.Rows; i++)
        {
            d[i, i] /= 1 + h[i, i];
            for (var j = 0; j < i; j++)
            {
                var least = (h[i, j] + h[j, i] - double.Hypot(h[i, j] - h[j, i], 2)) / 2;
                var lift = Math.Max(0, LeastCurvature - least);
                double a = h[i, j] + lift, b = h[j, i] + lift, determinant = (a * b) - 1;
                double below = d[i, j], above = d[j, i];
                d[i, j] = ((b * below) - above) / determinant;
                d[j, i] = ((a * above) - below) / determinant;
            }
        }
    }

    private static double Dot(Matrix a, Matrix b) => Vectors.Dot(a.Elements, b.Elements);

    /// <summary>W with its loss, the relative gradient E ψ(yᵢ) yⱼ − δᵢⱼ and the curvature E ψ′(yᵢ) yⱼ², where ψ(y) = tanh(y/2).</summary>
    private sealed record Point(Matrix Unmixing, double Loss, Matrix Gradient, Matrix Curvature);

    private sealed class Likelihood(IReadOnlyList<Matrix> blocks)
    {
        private readonly Matrix _sources = new(blocks[0].Rows, blocks[0].Columns);
        private readonly Matrix _scores = new(blocks[0].Rows, blocks[0].Columns);
        private readonly Matrix _scratch = new(blocks[0].Rows, blocks[0].Columns);
        private readonly Matrix _product = new(blocks[0].Columns, blocks[0].Columns);
        private readonly double _weight = 1.0 / blocks.Count / blocks[0].Rows;

        public Point At(Matrix unmixing)
        {
            Matrix filters = unmixing.Transposed(), gradient = new(unmixing.Rows, unmixing.Rows), curvature = gradient.Clone();
            var loss = -Math.Log(Math.Abs(unmixing.ToMathNet().Determinant()));
            foreach (var block in blocks)
            {
                Products.Multiply(block, filters, _sources);
                loss += _weight * Score();
                Products.TransposeMultiply(_scores, _sources, _product);
                gradient.Add(_product, _weight);

                // ψ′ = (1 − ψ²) / 2.
                TensorPrimitives.Multiply(_scores.Elements, _scores.Elements, _scores.Elements);
                TensorPrimitives.Subtract(1, _scores.Elements, _scores.Elements);
                TensorPrimitives.Multiply(_sources.Elements, _sources.Elements, _sources.Elements);
                Products.TransposeMultiply(_scores, _sources, _product);
                curvature.Add(_product, _weight / 2);
            }

            gradient.AddToDiagonal(-1);
            return new(unmixing, loss, gradient, curvature);
        }

        // Fills in ψ and returns Σ 2 ln cosh(y/2). Both come from q = (1 + e^−|y|) / 2, which cannot overflow:
        // |ψ| = 1/q − 1, and 2 ln cosh(y/2) = |y| + 2 ln q.
        private double Score()
        {
            Span<double> y = _sources.Elements, psi = _scores.Elements, q = _scratch.Elements;
            TensorPrimitives.CopySign(y, -1, q);
            var sum = -TensorPrimitives.Sum<double>(q);
            TensorPrimitives.Exp(q, q);
            TensorPrimitives.Add(q, 1, q);
            TensorPrimitives.Multiply(q, 0.5, q);
            TensorPrimitives.Divide(1, q, psi);
            TensorPrimitives.Subtract(psi, 1, psi);
            TensorPrimitives.CopySign(psi, y, psi);
            TensorPrimitives.Log(q, q);
            return sum + (2 * TensorPrimitives.Sum<double>(q));
        }
    }
}

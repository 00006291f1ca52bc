namespace OnlineBci.Core.Numerics;

/// <summary>Solves well-conditioned positive definite systems in far fewer steps than a factorisation takes.</summary>
internal static class ConjugateGradient
{
    private const double MatrixTolerance = 1e-10;

    /// <summary>The x with A x = b.</summary>
    public static double[] Solve(Matrix a, ReadOnlySpan<double> b) => Solve(b, MatrixTolerance, (vector, image) =>
    {
        for (var i = 0; i < image.Length; i++)
        {
            image[i] = Vectors.Dot(a[i], vector);
        }
    });

    /// <summary>The same for an A that is never formed.</summary>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">The length of the residual at which to stop, as a share of b's.</param>
    /// <param name="multiply">Fills its second argument with A times its first.</param>
    public static double[] Solve(ReadOnlySpan<double> b, double tolerance, Action<double[], double[]> multiply)
    {
        double[] x = new double[b.Length], residual = [.. b], direction = [.. b], image = new double[b.Length];
        var error = Vectors.Dot(residual, residual);
        var goal = error * tolerance * tolerance;
        for (var step = 0; error > goal && step < 10 * b.Length; step++)
        {
            Cores.ThrowIfCancelled();
            multiply(direction, image);
            var length = error / Vectors.Dot(direction, image);
            Vectors.AddScaled(x, direction, length);
            Vectors.AddScaled(residual, image, -length);
            var remaining = Vectors.Dot(residual, residual);
            Vectors.Scale(direction, remaining / error);
            Vectors.AddScaled(direction, residual, 1);
            error = remaining;
        }

        return x;
    }
}

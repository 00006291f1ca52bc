namespace OnlineBci.Core.Numerics;

/// <summary>Solves well-conditioned positive definite systems in far fewer steps than a factorisation takes.</summary>
internal static class ConjugateGradient
{
    private const double Tolerance = 1e-10;

    /// <summary>The x with A x = b.</summary>
    public static double[] Solve(Matrix a, ReadOnlySpan<double> b)
    {
        double[] x = new double[b.Length], residual = [.. b], direction = [.. b], image = new double[b.Length];
        var error = Vectors.Dot(residual, residual);
        var goal = error * Tolerance * Tolerance;
        for (var step = 0; error > goal && step < 10 * b.Length; step++)
        {
            for (var i = 0; i < image.Length; i++)
            {
                image[i] = Vectors.Dot(a[i], direction);
            }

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

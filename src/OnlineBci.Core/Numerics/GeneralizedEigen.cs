namespace OnlineBci.Core.Numerics;

/// <summary>The eigenproblem A v = λ B v, for symmetric A and positive definite B.</summary>
internal static class GeneralizedEigen
{
    /// <summary>The rising eigenvalues, and the eigenvectors as the rows of a V with V B Vᵀ = I and V A Vᵀ diagonal.</summary>
    public static (double[] Values, Matrix Vectors) Solve(Matrix a, Matrix b)
    {
        var whitener = InverseCholesky(b);
        var eigen = SymmetricEigen.Of(Products.Congruence(a, whitener.Transposed()));
        return (eigen.Values, Products.Multiply(eigen.Vectors, whitener));
    }

    // The lower triangular W with W B Wᵀ = I, a row at a time: each is made orthogonal under B to those before it.
    private static Matrix InverseCholesky(Matrix b)
    {
        var whitener = Matrix.Identity(b.Rows);
        for (var i = 0; i < b.Rows; i++)
        {
            var row = whitener[i][..(i + 1)];
            var variance = b[i, i];
            for (var j = 0; j < i; j++)
            {
                var earlier = whitener[j][..(j + 1)];
                var shared = Vectors.Dot(earlier, b[i]);
                Vectors.AddScaled(row[..(j + 1)], earlier, -shared);
                variance -= shared * shared;
            }

            Vectors.Scale(row, 1 / Math.Sqrt(variance));
        }

        return whitener;
    }
}

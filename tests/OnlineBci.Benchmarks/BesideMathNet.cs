using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Benchmarks;

/// <summary>What each hand-written solver saves a calibration on two runs of 64 channels, against MathNet doing the same job.</summary>
internal static class BesideMathNet
{
    private const int Features = 2080;

    public static void Run()
    {
        Console.WriteLine("Job: ours and MathNet's in ms a call, and in s a calibration");
        var stacked = Products.Gram(Noise(300, 128));
        Compare("eigenpairs of a CSSP covariance", calls: 108, () => SymmetricEigen.Of(stacked),
            () => stacked.ToMathNet().Evd(Symmetricity.Symmetric));
        foreach (var windows in (int[])[250, 1000])
        {
            var features = Noise(windows, Features);
            var gram = Products.Gram(features.Transposed());
            gram.AddToDiagonal(gram.Trace() / windows);
            double[] ones = [.. Enumerable.Repeat(1.0, windows)];
            Matrix<double> theirFeatures = features.ToMathNet(), theirGram = gram.ToMathNet();
            Compare($"products of {windows} windows", calls: 48, () => Products.Gram(features.Transposed()),
                () => theirFeatures.TransposeAndMultiply(theirFeatures));
            Compare($"LDA weights, {windows} windows", calls: 48, () => ConjugateGradient.Solve(gram, ones),
                () => theirGram.Cholesky().Solve(CreateVector.Dense(ones)));
            Compare($"principal axes, {windows} windows", calls: 10, () => PrincipalComponents.Find(features, 20),
                () => theirFeatures.TransposeAndMultiply(theirFeatures).Evd(Symmetricity.Symmetric));
        }
    }

    private static void Compare(string job, int calls, Func<object> ours, Func<object> theirs)
    {
        double a = Seconds(ours), b = Seconds(theirs);
        Console.WriteLine($"{job}: {1000 * a:0.0} and {1000 * b:0.0} ms; {calls * a:0.00} and {calls * b:0.00} s");
    }

    // The first call also compiles.
    private static double Seconds(Func<object> job) => Enumerable.Range(0, 3).Min(_ =>
    {
        var clock = Stopwatch.StartNew();
        job();
        return clock.Elapsed.TotalSeconds;
    });

    private static Matrix Noise(int rows, int columns) => Matrix.From(CreateMatrix.Random<double>(rows, columns, seed: 1));
}

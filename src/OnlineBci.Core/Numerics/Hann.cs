namespace OnlineBci.Core.Numerics;

/// <summary>The periodic Hann taper. Its mean is 1/2.</summary>
internal static class Hann
{
    public static double[] Taper(int length) => [.. Enumerable.Range(0, length).Select(t => At(t, length))];

    public static double At(int t, int length) => 0.5 - (0.5 * double.CosPi(2.0 * t / length));
}

using System.Text.Json;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Tests.Expected;

/// <summary>The inputs and results that make_values.py and make_rhythms.py wrote.</summary>
internal static class ExpectedValues
{
    private static readonly Dictionary<string, double[][]> Arrays = Read("values.json").Concat(Read("rhythms.json")).ToDictionary();

    public static double[][] Rows(string name) => Arrays[name];

    public static double[] Vector(string name) => Arrays[name].Single();

    public static Matrix Table(string name) => Matrix.FromRows(Arrays[name]);

    private static Dictionary<string, double[][]> Read(string file) => JsonSerializer.Deserialize<Dictionary<string, double[][]>>(
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Expected", file)))!;
}

using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;

namespace OnlineBci.Core.Studies;

/// <summary>The standard deviations of each node's own noise (σ_w) and of the signal that all nodes share (σ_b).</summary>
[Experimental(Preview.Id)]
public sealed record Perturbation(double Noise, double Polarization)
{
    /// <summary>Stands for the paper's σ_w = 0, at which the rest state would have no signal at all.</summary>
    public static Perturbation Least { get; } = new(0.05, 0);

    internal static Perturbation[] Levels { get; } = [Least, new(1.2, 0), new(Least.Noise, 2), new(1.2, 2)];

    /// <summary>Both levels in words.</summary>
    public override string ToString() => $"noise {Noise}, polarization {Polarization}";
}

/// <summary>The paper's signals: y = Σ sₕ gₕ + w + b · 1 in the active state and y = w + b · 1 at rest, all of them white.</summary>
[Experimental(Preview.Id)]
public sealed record SyntheticModel
{
    /// <summary>Bounds the time that a study takes: the samples of all nodes in all trials of one state.</summary>
    private const double MostValues = 2e7;

    /// <summary>The size of the graph.</summary>
    public int Nodes { get; init; } = 20;

    /// <summary>The sources of the active state.</summary>
    public int Generators { get; init; } = 3;

    /// <summary>How many nodes of its own each generator drives.</summary>
    public int GeneratorNodes { get; init; } = 4;

    /// <summary>Of each state.</summary>
    public int Trials { get; init; } = 20;

    /// <summary>The length of a trial.</summary>
    public double Seconds { get; init; } = 5;

    /// <summary>Samples a second.</summary>
    public double Rate { get; init; } = 250;

    /// <summary>The length of a Welch segment.</summary>
    public double SegmentSeconds { get; init; } = 1;

    /// <summary>N_L.</summary>
    public int Low { get; init; } = 5;

    /// <summary>N_H.</summary>
    public int High { get; init; } = 5;

    /// <summary>Decides the noise.</summary>
    public int Seed { get; init; } = 1;

    private int Samples => Windower.SamplesIn(Seconds, Rate);

    /// <summary>Everything that makes these sizes impossible, each with its cure.</summary>
    internal IEnumerable<string> Problems()
    {
        if (Generators * GeneratorNodes > Nodes)
        {
            yield return $"{Generators} generators of {GeneratorNodes} nodes do not fit into {Nodes} nodes; add nodes or choose fewer.";
        }

        if (Low + High >= Nodes)
        {
            yield return $"N_L = {Low} and N_H = {High} leave none of {Nodes} eigenpairs to discard; keep fewer or add nodes.";
        }

        if (WelchCoherence.SegmentCount(Samples, Windower.SamplesIn(SegmentSeconds, Rate)) is var count and < WelchCoherence.MinSegments)
        {
            yield return $"A {Seconds} s trial holds {count} Welch segments of {SegmentSeconds} s, but coherence needs "
                + $"{WelchCoherence.MinSegments}; choose a segment of half the trial or less.";
        }

        if ((double)Samples * Nodes * Trials is var values and > MostValues)
        {
            yield return $"The trials of one state would hold {values:0} values, and the limit is {MostValues:0}; choose smaller sizes.";
        }
    }

    /// <summary>
    /// The trials, rest and active in turn. Every level scales the same random numbers, so trials can be compared across levels.
    /// </summary>
    internal LabelledGraph[] Draw(Perturbation level)
    {
        var random = new SeededNoise(Seed, SeededNoise.Use.Signal);
        var graph = new CoherenceGraph(new(Nodes, Samples, Rate, SegmentSeconds, new Band(0, Rate / 2)));
        var signal = new Matrix(Samples, Nodes);
        var graphs = new LabelledGraph[2 * Trials];
        for (var trial = 0; trial < graphs.Length; trial++)
        {
            var active = trial % 2 == 1;
            for (var t = 0; t < signal.Rows; t++)
            {
                Fill(signal[t], active, level, random);
            }

            graphs[trial] = new(trial, active, Triangle.Pack(graph.LaplacianOf(signal)));
        }

        return graphs;
    }

    private void Fill(Span<double> sample, bool active, Perturbation level, SeededNoise random)
    {
        double common = level.Polarization * random.Normal(), source = 0;
        for (var node = 0; node < Nodes; node++)
        {
            if (node % GeneratorNodes == 0)
            {
                source = active && node < Generators * GeneratorNodes ? random.Normal() : 0;
            }

            sample[node] = source + (level.Noise * random.Normal()) + common;
        }
    }
}

using OnlineBci.Core.Ica;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;

namespace OnlineBci.Core.Tests.Ica;

/// <summary>A simulated recording whose brain signal and artifacts are known apart, each as samples × channels.</summary>
internal sealed record Scene(string[] Labels, Matrix Brain, Matrix Artifact)
{
    public const int Rate = 250;
    public const int Samples = 120 * Rate;

    public (string Label, double[] Samples)[] Extra { get; init; } = [];

    public static Scene Simulate(int channels, double blinksPerMinute = 0, int seed = 1)
    {
        var simulator = new EegSimulator(channels, Rate, seed);
        var brain = Record(simulator);
        var blinks = Record(new EegSimulator(channels, Rate, seed) { BlinksPerMinute = blinksPerMinute });
        blinks.Add(brain, -1);
        return new([.. simulator.Layout.Channels.Select(channel => channel.Label)], brain, blinks);
    }

    /// <summary>Spikes of height 1 and about 40 ms, at intervals drawn from a range of seconds.</summary>
    public static double[] Spikes(double shortest, double longest)
    {
        var (course, random) = (new double[Samples], new Random(1));
        for (var at = 20; at < Samples - 20; at += (int)(Rate * double.Lerp(shortest, longest, random.NextDouble())))
        {
            for (var t = -20; t < 20; t++)
            {
                course[at + t] = Math.Exp(-t * t / 18.0);
            }
        }

        return course;
    }

    public Scene Plus(double[] course, Func<ScalpPosition, double> microvolts)
    {
        var artifact = Artifact.Clone();
        double[] pattern = [.. Labels.Select(label => microvolts(SimulatedCap.PlaceOf(label)))];
        for (var t = 0; t < Samples; t++)
        {
            Vectors.AddScaled(artifact[t], pattern, course[t]);
        }

        return this with { Artifact = artifact };
    }

    /// <summary>An electrode by the eye, which also picks up the brain under the forehead.</summary>
    public Scene WithEog()
    {
        var front = Enumerable.Range(0, Labels.Length).MaxBy(i => SimulatedCap.PlaceOf(Labels[i]).Y);
        return this with { Extra = [("VEOG", [.. Enumerable.Range(0, Samples).Select(t => Brain[t, front] - (2 * Artifact[t, front]))])] };
    }

    public Scene Unlabelled() => this with { Labels = [.. Labels.Select((_, i) => $"E{i + 1}")] };

    public Scene AverageReferenced() => this with { Brain = LessAverage(Brain), Artifact = LessAverage(Artifact) };

    public IcaCleaning Find()
    {
        var signal = Brain.Clone();
        signal.Add(Artifact);
        string[] labels = [.. Labels, .. Extra.Select(extra => extra.Label)];
        double[] samples = [.. signal.ToRows().SelectMany((row, t) => row.Concat(Extra.Select(extra => extra.Samples[t])))];
        var run = EegRun.Of("scene", new([.. labels.Select(label => new SignalChannel(label))], Rate), samples, []);
        return ArtifactComponents.Find(
            [run], new Montage(Labels, labels, Rate, new ArtifactLimitsFitting(Labels, labels, Rate, 1).Fit([run])));
    }

    /// <summary>The share of the artifacts' power that a cleaning takes away.</summary>
    public double ArtifactGone(IcaCleaning cleaning) => 1 - (Power(Clean(Artifact, cleaning), Labels) / Power(Artifact, Labels));

    /// <summary>One less the power of the change to the brain signal, as a share of that signal's power.</summary>
    public double BrainKept(IcaCleaning cleaning, params string[] channels)
    {
        var change = Clean(Brain, cleaning);
        change.Add(Brain, -1);
        return 1 - (Power(change, channels) / Power(Brain, channels));
    }

    private static Matrix Clean(Matrix signal, IcaCleaning cleaning) =>
        Products.Multiply(signal, Matrix.FromRows(cleaning.Matrix).Transposed());

    private static Matrix Record(EegSimulator simulator)
    {
        var samples = new Matrix(Samples, simulator.Layout.Channels.Count);
        for (var t = 0; t < Samples; t++)
        {
            simulator.Imagining = t / (4 * Rate) % 2 == 1;
            simulator.Fill(samples[t]);
        }

        return samples;
    }

    private static Matrix LessAverage(Matrix signal) =>
        Matrix.FromRows([.. from row in signal.ToRows() let mean = row.Average() select Array.ConvertAll(row, value => value - mean)]);

    private double Power(Matrix signal, string[] channels)
    {
        var products = Products.Gram(signal);
        return channels.Select(label => Array.IndexOf(Labels, label)).Sum(i => products[i, i]);
    }
}

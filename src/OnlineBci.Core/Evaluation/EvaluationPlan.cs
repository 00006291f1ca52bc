using System.Runtime.InteropServices;
using System.Security.Cryptography;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Evaluation;

/// <summary>What an evaluation does besides leaving out each of its runs in turn.</summary>
[Experimental(Preview.Id)]
public sealed record EvaluationPlan
{
    /// <summary>Cued recordings to test on instead, with one calibration on all the runs.</summary>
    public IReadOnlyList<EegRun> Tests { get; init; } = [];

    /// <summary>Uncued recordings that each calibration learns never to call imagery.</summary>
    public IReadOnlyList<EegRun> Baselines { get; init; } = [];

    /// <summary>Uncued recordings that fit nothing, in which each calibration's activations are counted.</summary>
    public IReadOnlyList<EegRun> Idle { get; init; } = [];

    /// <summary>Whether the model learns from each tested trial once it has ended. Every recording starts from the calibration.</summary>
    public bool Adapts { get; init; }

    /// <summary>How often it is all done again on shuffled cues.</summary>
    public int Permutations { get; init; }

    /// <summary>Whether the other detectors and the paper's subspaces get rows too. They get none beside a model that adapts.</summary>
    public bool ComparesDetectors { get; init; } = true;

    /// <summary>Refuses a recording that would both fit and test. Samples are compared, so that a link or a copy is found too.</summary>
    internal void RequireApart(IReadOnlyList<EegRun> runs)
    {
        Require(fitted: [.. runs, .. Baselines], tested: [.. Tests, .. Idle]);
        Require(fitted: Baselines, tested: Tests.Count > 0 ? [] : runs);
    }

    private static void Require(IReadOnlyList<EegRun> fitted, IReadOnlyList<EegRun> tested)
    {
        if (fitted.Count == 0 || tested.Count == 0)
        {
            return;
        }

        var known = fitted.ToLookup(Digest);
        foreach (var run in tested)
        {
            if (known[Digest(run)].FirstOrDefault() is { } twin)
            {
                var which = twin.Name == run.Name ? $"'{run.Name}'" : $"'{run.Name}' has the samples of '{twin.Name}', so it";
                throw new InputException($"{which} would both fit the model and test it. Give each recording for one purpose.");
            }
        }
    }

    private static string Digest(EegRun run)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var block in run.Read())
        {
            Cores.ThrowIfCancelled();
            hash.AppendData(MemoryMarshal.AsBytes(block.Values.Span));
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }
}

using OnlineBci.Core.Epochs;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Evaluation;

/// <summary>Runs to calibrate on, and trials to test on of which they hold no sample.</summary>
/// <param name="Training">The runs, in their places; what is tested has been cut out.</param>
/// <param name="TestRun">The index of the run that holds the tested trials.</param>
/// <param name="From">The start of the first tested trial.</param>
/// <param name="To">The end of the last.</param>
internal sealed record Partition(IReadOnlyList<EegRun> Training, int TestRun, double From, double To)
{
    // The last window of a trial may end a sample after it.
    private const double TailSeconds = 0.1;

    /// <summary>The only trials to calibrate on; null for all that <see cref="Training"/> holds.</summary>
    public Epoch[]? Chosen { get; private init; }

    /// <summary>What the calibration goes without, for a message.</summary>
    public string LeftOut { get; private init; } = $"a part of {Training[TestRun].Name}";

    /// <summary>Tests each run from <paramref name="firstTest"/> on. All share one <see cref="Training"/>: the runs before it.</summary>
    public static Partition[] Fixed(IReadOnlyList<EegRun> runs, int firstTest)
    {
        EegRun[] training = [.. runs.Select((run, i) => i < firstTest ? run : run with { Read = () => [] })];
        return [.. Enumerable.Range(firstTest, runs.Count - firstTest).Select(test =>
            new Partition(training, test, double.NegativeInfinity, double.PositiveInfinity) { LeftOut = "the test recordings" })];
    }

    /// <summary>Leaves out each run that has trials in turn or, where there is only one, each block of its trials.</summary>
    public static Partition[] All(IReadOnlyList<EegRun> runs, Epoch[] trials)
    {
        int[] cued = [.. trials.Select(trial => trial.Run).Distinct()];
        var stretches = cued.Length > 1
            ? cued.Select(run => (Run: run, From: double.NegativeInfinity, To: double.PositiveInfinity))
            : trials.Index().GroupBy(trial => trial.Index * BlockFolds.Count / trials.Length, trial => trial.Item)
                .Select(block => (Run: cued[0], From: block.First().Start, To: block.Last().End));
        return [.. stretches.Select(test => new Partition(
            [.. runs.Select(
                (run, i) => i == test.Run ? Cut(run, test.From - BlockFolds.GapSeconds, test.To + BlockFolds.GapSeconds) : run)],
            test.Run,
            test.From,
            test.To))];
    }

    /// <summary>The same test after a shorter calibration: it ends once it has so many of the candidates of each state.</summary>
    public Partition First(int count, Epoch[] candidates)
    {
        Epoch[] chosen =
        [
            .. candidates.GroupBy(trial => trial.State).SelectMany(state => state.Take(count))
                .OrderBy(trial => trial.Run).ThenBy(trial => trial.Start),
        ];
        var last = chosen[^1];
        EegRun Shortened(EegRun run, int index) => index < last.Run
            ? run
            : Cut(run, index == last.Run ? last.End + TailSeconds : double.NegativeInfinity, double.PositiveInfinity);
        return this with { Training = [.. Training.Select(Shortened)], Chosen = chosen };
    }

    public bool Tests(Epoch trial) => trial.Run == TestRun && trial.Start >= From && trial.Start < To;

    private static EegRun Cut(EegRun run, double from, double to) =>
        run with { Read = () => Outside(run.Read(), run.Layout.Channels.Count, from, to) };

    private static IEnumerable<SampleBlock> Outside(IEnumerable<SampleBlock> blocks, int width, double from, double to)
    {
        var skipped = false;
        foreach (var block in blocks)
        {
            var before = block.Times.Span.IndexOfAnyInRange(from, double.MaxValue);
            var after = block.Times.Span.IndexOfAnyInRange(to, double.MaxValue);
            before = before < 0 ? block.Times.Length : before;
            if (before > 0)
            {
                yield return new(block.Values[..(before * width)], block.Times[..before], block.AfterGap);
            }

            skipped |= after != 0 && before < block.Times.Length;
            if (after >= 0)
            {
                yield return new(block.Values[(after * width)..], block.Times[after..], skipped || block.AfterGap);
                skipped = false;
            }
        }
    }
}

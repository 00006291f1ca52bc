using OnlineBci.Core.Detection;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Evaluation;

/// <summary>The tested side of one partition, on which any number of detectors can be judged.</summary>
internal sealed class TestFold
{
    private readonly EegRun _run;
    private readonly Partition _partition;
    private readonly int _index;
    private readonly FoldTraining _training;
    private readonly TrainingSet _test;
    private readonly Dictionary<Model, Decision[]> _decoded = new(ReferenceEqualityComparer.Instance);

    public TestFold(IReadOnlyList<EegRun> runs, Epoch[] trials, FoldTraining training, Partition partition, int index)
    {
        _run = runs[partition.TestRun];
        _partition = partition;
        _index = index;
        _training = training;
        EegRun[] onlyTested = [.. runs.Select((run, i) => i == partition.TestRun ? run : run with { Read = () => [] })];
        _test = TrainingSet.Extract(onlyTested, trials, training.Data.Settings, training.Data.Montage, everyHop: true);
    }

    /// <summary>Whether models learn from each tested trial once it has ended.</summary>
    public bool Adapts { get; init; }

    /// <summary>Calibrates with these settings, and decodes the test run. <paramref name="trials"/> may give other states.</summary>
    public IEnumerable<ScoredWindow> Judge(DecoderSettings settings, Epoch[]? trials = null)
    {
        var model = _training.Cued(settings, trials);
        var decisions = trials is null ? Decode(model) : Decode(model, trials);
        return Tested(trials ?? _test.Epochs, i => (decisions[i].WindowLlr, decisions[i].Llr, decisions[i].Imagery));
    }

    /// <summary>The same for counting activations, with the baselines and any self-paced threshold.</summary>
    public Activations Timeline()
    {
        var model = _training.InUse;
        var decisions = Decode(model);
        double Margin(int i) => decisions[i].IsDecided ? decisions[i].Llr - model.Threshold : double.NegativeInfinity;
        return new([.. _test.Timeline(Margin, _partition.Tests)], _test.HopSeconds, model.Content.Settings.Hysteresis);
    }

    public IEnumerable<ScoredWindow> JudgeByCspLda()
    {
        var (windowLlrs, llrs) = CspLda.Score(_training.Data, _test);
        return Tested(_test.Epochs, i => (windowLlrs[i], llrs[i], llrs[i] > 0));
    }

    private Decision[] Decode(Model model) =>
        _decoded.TryGetValue(model, out var known) ? known : _decoded[model] = Decode(model, _test.Epochs);

    // The decisions have the indices of the test windows.
    private Decision[] Decode(Model model, Epoch[] trials)
    {
        var decisions = RunDecoding.Decode(model, _run, Adapts ? trials.Where(_partition.Tests) : []);
        return [.. _test.Windows.Select(window => decisions[window.Number])];
    }

    // Flagged windows count too: refusing to decide is no way to a better figure.
    private IEnumerable<ScoredWindow> Tested(Epoch[] trials, Func<int, (double WindowLlr, double Llr, bool Decision)> outcome) =>
        from window in _test.Windows.Index()
        let trial = window.Item.Epoch
        where trial >= 0 && _partition.Tests(trials[trial])
        let judged = outcome(window.Index)
        select new ScoredWindow(trial, trials[trial].State == MentalState.Imagery, judged.WindowLlr, judged.Llr, judged.Decision, _index)
        {
            SinceCue = window.Item.End - trials[trial].Start,
        };
}

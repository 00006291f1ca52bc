using System.Text.Json.Serialization;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Studies;

/// <summary>How far apart the paper's model puts the two states on one subspace.</summary>
/// <param name="Subspace">The subspace's name.</param>
/// <param name="Fitted">The figures on the graphs that fitted the model.</param>
/// <param name="Shuffled">The same with the trials' labels shuffled, averaged over shuffles: what fitting alone yields.</param>
/// <param name="HeldOutJ">The J between the states' out-of-fold scores.</param>
/// <param name="HeldOutAuc">The area under the ROC curve of those scores.</param>
[Experimental(Preview.Id)]
public sealed record Separation(string Subspace, FittedJ Fitted, FittedJ Shuffled, double HeldOutJ, double HeldOutAuc)
{
    /// <summary>The mean over subjects. Their caps may differ, so it has no scores.</summary>
    internal static Separation Mean(IReadOnlyList<Separation> all) => new(
        all[0].Subspace,
        FittedJ.Mean([.. all.Select(one => one.Fitted with { Scores = [] })]),
        FittedJ.Mean([.. all.Select(one => one.Shuffled with { Scores = [] })]),
        all.Average(one => one.HeldOutJ),
        all.Average(one => one.HeldOutAuc));
}

/// <summary>The figures of one fit of the paper's model.</summary>
/// <param name="Components">Jₙ, from the largest down.</param>
/// <param name="Scores">The share of J of each element of the Laplacian's upper triangle.</param>
[Experimental(Preview.Id)]
public sealed record FittedJ(double[] Components, [property: JsonIgnore] double[] Scores)
{
    /// <summary>Their sum.</summary>
    public double J => Components.Sum();

    /// <summary>Their running sum.</summary>
    public double[] Cumulative => [.. Components.Select((_, n) => Components.Take(n + 1).Sum())];

    internal static FittedJ Mean(IReadOnlyList<FittedJ> fits) => new(Mean(fits, fit => fit.Components), Mean(fits, fit => fit.Scores));

    // A fit on fewer trials has fewer components, and those that it lacks add nothing to its J.
    private static double[] Mean(IReadOnlyList<FittedJ> fits, Func<FittedJ, double[]> part) =>
        [.. Enumerable.Range(0, fits.Max(fit => part(fit).Length)).Select(i => fits.Average(fit => part(fit).ElementAtOrDefault(i)))];
}

/// <summary>The separation in the windows that start some time after the cue.</summary>
/// <param name="Start">Seconds from the cue to the window's start.</param>
/// <param name="Plain">Without denoising (ALL).</param>
/// <param name="Denoised">With it (L∪H).</param>
[Experimental(Preview.Id)]
public sealed record WindowPosition(double Start, Separation Plain, Separation Denoised)
{
    /// <summary>The distance between positions.</summary>
    public const double StepSeconds = 0.5;

    /// <summary>Later windows are left out, so that long trials do not make the analysis slow.</summary>
    internal const double LongestTrialSeconds = 10;

    /// <summary>0, 0.5, … s, as far as a window fits into a trial.</summary>
    internal static double[] Starts(double trialSeconds, double windowSeconds) =>
    [
        .. Enumerable.Range(0, (int)(LongestTrialSeconds / StepSeconds))
            .Select(step => step * StepSeconds)
            .TakeWhile(start => start + windowSeconds <= trialSeconds + Epoch.Slack),
    ];

    /// <summary>Analyses each position that has enough trials.</summary>
    internal static WindowPosition[] Analyse(IEnumerable<(double Start, LabelledGraph[] Graphs)> positions, int channels, int shuffles)
    {
        var compared = Subspace.For(channels).Where(subspace => subspace.Name is Subspace.All or Subspace.Both);
        return
        [
            .. from position in positions
               where PaperAnalysis.HasEnough(position.Graphs)
               let separations = PaperAnalysis.Run(position.Graphs, compared, shuffles)
               select new WindowPosition(position.Start, separations[0], separations[1]),
        ];
    }
}

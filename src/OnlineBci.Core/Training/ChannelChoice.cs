using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>The EEG channels that all runs share, after <c>--channels</c> and <c>--exclude</c>.</summary>
[Experimental(Preview.Id)]
public sealed class ChannelChoice
{
    /// <summary>Chooses among the channels of some runs. A channel asked for by name counts as EEG, whatever it looks like.</summary>
    /// <exception cref="InputException">The settings name a channel that no run has.</exception>
    public ChannelChoice(IReadOnlyList<EegRun> runs, DecoderSettings settings)
    {
        // Runs without labels are matched by position, so they have no say beside those with labels.
        var labelled = runs.Where(run => !ChannelMatch.IsUnlabelled(run.Layout.ChannelNames())).DefaultIfEmpty(runs[0]).ToArray();
        string[] known = [.. labelled.SelectMany(run => run.Layout.ChannelNames()).DistinctBy(ChannelLabels.Key)];
        var asked = Keys(settings.Channels, "--channels", known);
        var excluded = Keys(settings.Exclude, "--exclude", known);
        string[] Wanted(SignalLayout layout) =>
        [
            .. from channel in layout.ChannelNames().Zip(layout.Kinds())
               let key = ChannelLabels.Key(channel.First)
               where (asked.Count > 0 ? asked.Contains(key) : channel.Second == ChannelKind.Eeg) && !excluded.Contains(key)
               select channel.First,
        ];

        var wanted = Array.ConvertAll(labelled, run => Wanted(run.Layout));
        Source = labelled.MaxBy(run => run.Layout.Channels.Count)!.Layout;
        Shared = wanted.Aggregate(Wanted(Source), (left, own) => Pick(left, own, found: true));
        string[] all = [.. wanted.SelectMany(own => own).DistinctBy(ChannelLabels.Key)];
        string[] lacks =
        [
            .. from run in labelled.Zip(wanted)
               let lacking = Lacking(all, run.Second)
               where lacking.Length > 0
               select $"{run.First.Name} lacks {string.Join(", ", lacking)}",
        ];
        Remark = lacks.Length == 0 ? null : $"Left out, as not every run has them: {string.Join("; ", lacks)}.";
    }

    /// <summary>A sentence on the channels that only some runs have; null if there are none.</summary>
    public string? Remark { get; }

    /// <summary>The layout of the run with the most channels.</summary>
    internal SignalLayout Source { get; }

    /// <summary>The chosen channels, in the spelling and order of <see cref="Source"/>.</summary>
    internal string[] Shared { get; }

    private static string[] Lacking(string[] wanted, string[] names) => Pick(wanted, names, found: false);

    private static string[] Pick(string[] wanted, string[] names, bool found) =>
        [.. wanted.Zip(ChannelMatch.Locate(wanted, names)).Where(pair => pair.Second >= 0 == found).Select(pair => pair.First)];

    private static HashSet<string> Keys(string? list, string flag, string[] names)
    {
        var asked = (list ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var unknown = Lacking([.. asked.DistinctBy(ChannelLabels.Key)], names);
        return unknown.Length == 0
            ? [.. asked.Select(ChannelLabels.Key)]
            : throw new InputException(
                $"{flag} names {string.Join(", ", unknown)}, which the signal lacks. Choose from these: {string.Join(", ", names)}.");
    }
}

namespace OnlineBci.Core.Signals;

/// <summary>Finds a model's channels in a signal.</summary>
internal static class ChannelMatch
{
    /// <summary>
    /// Where each wanted channel is. Labels decide. Where either side has none, position does, provided that the signal has as
    /// many channels as the one at calibration, whose names were <paramref name="source"/>, or just the wanted ones.
    /// </summary>
    public static int[] Find(IReadOnlyList<string> wanted, IReadOnlyList<string> source, SignalLayout layout)
    {
        var names = layout.ChannelNames();
        if (IsUnlabelled(names) || IsUnlabelled(source))
        {
            return names.Length == source.Count ? Locate(wanted, source)
                : names.Length == wanted.Count ? [.. Enumerable.Range(0, names.Length)]
                : throw new InputException(
                    $"Without labels, channels are matched by position, but the signal has {names.Length} channels and the model was "
                    + $"calibrated on a signal with {source.Count}"
                    + $"{(wanted.Count < source.Count ? $", of which it uses {wanted.Count}" : "")}. "
                    + "Send the same channels, or calibrate on this signal.");
        }

        var picks = Locate(wanted, names);
        string[] missing = [.. wanted.Where((_, i) => picks[i] < 0)];
        return missing.Length == 0
            ? picks
            : throw new InputException(
                $"The signal lacks {missing.Length} of the model's {wanted.Count} channels: {string.Join(", ", missing)}. It has "
                + $"{string.Join(", ", names.Take(80))}{(names.Length > 80 ? ", …" : "")}. "
                + "Use the cap and labels of the calibration, or calibrate on this signal.");
    }

    /// <summary>The position of each wanted name, or −1. Names that occur twice are paired off in order.</summary>
    public static int[] Locate(IReadOnlyList<string> wanted, IReadOnlyList<string> names)
    {
        var positions = Enumerable.Range(0, names.Count).GroupBy(i => ChannelLabels.Key(names[i]))
            .ToDictionary(group => group.Key, group => new Queue<int>(group));
        return [.. wanted.Select(name =>
            positions.TryGetValue(ChannelLabels.Key(name), out var free) && free.TryDequeue(out var i) ? i : -1)];
    }

    public static bool IsUnlabelled(IReadOnlyList<string> names) => Enumerable.Range(0, names.Count).All(i => names[i] == $"#{i + 1}");
}

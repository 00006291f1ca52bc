using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>Applies <c>--channels</c> and <c>--exclude</c>.</summary>
internal static class ChannelChoice
{
    /// <summary>
    /// The names of the chosen channels, in the signal's order. A channel asked for by name counts as EEG, whatever it looks like.
    /// </summary>
    public static string[] Of(SignalLayout layout, DecoderSettings settings)
    {
        var names = layout.ChannelNames();
        var wanted = Named(settings.Channels, "--channels", names) is { Length: > 0 } named
            ? named
            : layout.ChannelsOf(ChannelKind.Eeg);
        return [.. wanted.Except(Named(settings.Exclude, "--exclude", names)).Order().Select(i => names[i])];
    }

    private static int[] Named(string? list, string flag, string[] names)
    {
        var positions = Enumerable.Range(0, names.Length).ToLookup(i => ChannelLabels.Key(names[i]));
        var asked = (list ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] unknown = [.. asked.Where(name => !positions.Contains(ChannelLabels.Key(name)))];
        return unknown.Length == 0
            ? [.. asked.SelectMany(name => positions[ChannelLabels.Key(name)])]
            : throw new InputException(
                $"{flag} names {string.Join(", ", unknown)}, which the signal lacks. Choose from these: {string.Join(", ", names)}.");
    }
}

using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>What a header says of the samples, however they are stored.</summary>
/// <param name="Layout">The channels and the rate.</param>
/// <param name="Resolutions">The size of each channel's stored 1, in its unit.</param>
/// <param name="Vectorized">Whether the file holds one channel after another, not one sample after another.</param>
/// <param name="Points">The declared number of samples; 0 if there is none.</param>
internal sealed record BrainVisionHeader(SignalLayout Layout, double[] Resolutions, bool Vectorized, long Points)
{
    private const int MaxChannels = 10_000;

    // In microseconds: from 10 MHz to a sample in three hours.
    private const double MinInterval = 0.1, MaxInterval = 1e10;

    public int Width => Resolutions.Length;

    public static BrainVisionHeader Read(IniFile info)
    {
        _ = info.Choice(IniFile.Common, "DataType", "TIMEDOMAIN");
        var interval = info[IniFile.Common, "SamplingInterval"] ?? "";
        if (LenientText.Number(interval) is not (>= MinInterval and <= MaxInterval and var microseconds))
        {
            throw info.Damaged($"SamplingInterval is '{interval}', not a positive number of microseconds");
        }

        var count = info.Count(IniFile.Common, "NumberOfChannels");
        if (count is < 1 or > MaxChannels)
        {
            throw info.Damaged($"NumberOfChannels is {count}, not from 1 to {MaxChannels}");
        }

        var entries = info.Entries("Channel Infos", "Ch").OrderBy(entry => entry.Number).ToArray();
        if (entries.Length != count || entries.Where((entry, i) => entry.Number != i + 1).Any())
        {
            throw info.Damaged($"NumberOfChannels is {count}, but its {entries.Length} channel lines are not Ch1 to Ch{count}");
        }

        var channels = Array.ConvertAll(entries, entry => ReadChannel(info, entry.Fields));
        return new(
            new(Array.ConvertAll(channels, channel => channel.Description), Math.Round(1e6 / microseconds, 10)),
            Array.ConvertAll(channels, channel => channel.Resolution),
            info.Choice(IniFile.Common, "DataOrientation", "MULTIPLEXED", "VECTORIZED") == "VECTORIZED",
            info.Count(IniFile.Common, "DataPoints"));
    }

    /// <summary>How many samples to read of those that the data file holds.</summary>
    public long Reconcile(long present, ICollection<string> warnings)
    {
        var samples = Points > 0 ? Math.Min(Points, present) : present;
        if (Points > 0 && Points != present)
        {
            warnings.Add($"The header gives {Points} samples and the data file holds {present}; {samples} are read.");
        }

        return samples;
    }

    // The fields are the name, the reference, the resolution and the unit.
    private static (SignalChannel Description, double Resolution) ReadChannel(IniFile info, string[] fields)
    {
        var (resolution, unit) = fields switch
        {
            // A decimal comma splits the resolution in two.
            [_, _, var whole, [>= '0' and <= '9', ..] fraction, .. var rest] when IniFile.Whole(whole) is not null
                && LenientText.Number(fraction) is not null => ($"{whole}.{fraction}", rest.FirstOrDefault("")),
            _ => (fields.ElementAtOrDefault(2) ?? "", fields.ElementAtOrDefault(3) ?? ""),
        };

        // The micro sign comes in the code page of the computer that recorded; no other prefix lies outside ASCII.
        var micro = unit is "" || (unit is [_, .., 'V'] && !unit[..^1].Any(char.IsAscii));
        return (resolution is "" ? 1 : LenientText.Number(resolution)) is { } step and not 0
            ? (new(fields[0], micro ? "µV" : unit), step)
            : throw info.Damaged($"the resolution of '{fields[0]}' is '{resolution}', not a number other than 0");
    }
}

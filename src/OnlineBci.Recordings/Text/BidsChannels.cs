using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Recordings.Text;

/// <summary>Takes the channels' types, units and status from a run's BIDS channels file.</summary>
internal static class BidsChannels
{
    public static Recording Apply(Recording recording)
    {
        if (BidsFolders.SidecarOf(recording.Path, "channels.tsv") is not { } path)
        {
            return recording;
        }

        var warnings = new List<string>();
        var listed = Read(path, warnings);
        SignalChannel Described(SignalChannel own) => !listed.TryGetValue(ChannelLabels.Key(own.Label), out var entry) ? own : own with
        {
            Type = entry.Type is "" ? own.Type : entry.Type,

            // The values are in the file's own unit, where it has one.
            Unit = VoltageUnit.ToMicrovolts(own.Unit) is null && entry.Unit is not "" ? entry.Unit : own.Unit,
        };
        var labels = recording.Signals.SelectMany(signal => signal.Layout.Channels).Select(channel => ChannelLabels.Key(channel.Label));
        if (listed.Keys.Except(labels).Select(key => listed[key].Label).ToArray() is [_, ..] unknown)
        {
            warnings.Add(
                $"'{Path.GetFileName(path)}' lists channels that the recording lacks: {string.Join(", ", unknown)}. Check their names.");
        }

        if (listed.Values.Where(entry => entry.Type == ChannelKinds.Bad).Select(entry => entry.Label).ToArray() is [_, ..] bad)
        {
            warnings.Add($"'{Path.GetFileName(path)}' marks {string.Join(", ", bad)} as bad, so no calibration uses them.");
        }

        return recording.With(
            [
                .. recording.Signals.Select(signal => new RecordedSignal(
                    signal.Name, signal.Type, signal.Layout with { Channels = [.. signal.Layout.Channels.Select(Described)] }, signal.Read)
                {
                    StreamId = signal.StreamId,
                }),
            ],
            warnings);
    }

    private static Dictionary<string, SignalChannel> Read(string path, List<string> warnings)
    {
        using var head = TextLines.Open(path);
        var shape = TableShape.WithColumn(head, "name")
            ?? throw new InputException($"'{path}' has no column 'name'. A channels file needs a header with 'name', 'type' and 'units'.");
        using var table = new Table(TextLines.Open(path), shape);
        string Text(params string[] names) =>
            Array.FindIndex(shape.Header, cell => names.Contains(cell, StringComparer.OrdinalIgnoreCase)) is var column
                && Cell.IsMissing(table.Row[column]) ? "" : table.Row[column].ToString();

        var channels = new Dictionary<string, SignalChannel>();
        while (table.MoveNext())
        {
            var type = Text("status").Equals(ChannelKinds.Bad, StringComparison.OrdinalIgnoreCase) ? ChannelKinds.Bad : Text("type");
            channels[ChannelLabels.Key(Text("name"))] = new(Text("name"), Text("units", "unit"), type);
            if (channels.Count > Row.MaxColumns)
            {
                throw table.Fault($"there are more than {Row.MaxColumns} channels. Keep only those of the recording");
            }
        }

        table.Finish(warnings);
        return channels;
    }
}

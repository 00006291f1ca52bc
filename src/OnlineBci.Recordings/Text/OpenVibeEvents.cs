namespace OnlineBci.Recordings.Text;

/// <summary>The three columns in which OpenViBE lists events. Several events of one row are joined by colons in each.</summary>
internal sealed record OpenVibeEvents(int Id, int Date, int Duration)
{
    /// <summary>The columns; null if there are none. Names are in lower case.</summary>
    public static OpenVibeEvents? Of(string[] names) =>
        new OpenVibeEvents(Array.IndexOf(names, "event id"), Array.IndexOf(names, "event date"), Array.IndexOf(names, "event duration"))
            is { Id: >= 0 } events && (events.Date >= 0 || Array.IndexOf(names, "epoch") >= 0)
            ? events
            : null;

    public bool Owns(int column) => column == Id || column == Date || column == Duration;

    /// <summary>The events of the present row. The date is NaN where the row gives none.</summary>
    public (string Label, double Date, double Duration)[] Read(Table table)
    {
        if (Cell.IsMissing(table.Row[Id]))
        {
            return [];
        }

        var ids = table.Row[Id].ToString().Split(':', StringSplitOptions.TrimEntries);
        var dates = Seconds(table, Date, ids.Length, double.NaN);
        var durations = Seconds(table, Duration, ids.Length, 0);
        return [.. ids.Select((id, i) => (Label: Cell.Label(id), dates[i], durations[i])).Where(one => one.Label is not "")];
    }

    private static double[] Seconds(Table table, int column, int count, double missing)
    {
        if (Cell.IsMissing(table.Row[column]))
        {
            return [.. Enumerable.Repeat(missing, count)];
        }

        double[] values = [.. table.Row[column].ToString().Split(':').Select(part => LenientText.Number(part.Trim()) ?? double.NaN)];
        return values.Length == count && values.All(double.IsFinite)
            ? values
            : throw table.Fault(column, $"does not give seconds for the row's {count} event(s). Write a number for each, joined by colons");
    }
}

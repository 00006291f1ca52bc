using System.Buffers.Binary;
using System.Globalization;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Gdf;

/// <summary>A row of the event table. Times are seconds from the first sample.</summary>
internal readonly record struct GdfEvent(double Time, int Code, double Duration)
{
    public Cue ToCue() => new(Time, Code.ToString(CultureInfo.InvariantCulture), Duration);
}

/// <summary>Reads the event table, which follows the last data record.</summary>
internal static class GdfEvents
{
    private const int HeadBytes = 8, MaxEvents = 500_000;
    private const double FirstWithFloatRate = 1.94, MinRate = 1e-8;

    // The table holds one column after another. These are the bytes of a row up to the end of each.
    private const int ToPosition = 4, ToCode = 6, ToChannel = 8, ToDuration = 12;

    // Modes 5 and 7 add a column of dates to modes 1 and 3.
    private const int DurationsFlag = 2;

    private const int SparseSample = 0x7FFF, EndFlag = 0x8000;

    /// <summary>The events in order of time.</summary>
    public static GdfEvent[] Read(RecordingFile file, GdfHeader header, ICollection<string> warnings)
    {
        var left = file.Length - header.DataEnd;
        if (!header.Complete || left == 0)
        {
            return [];
        }

        Span<byte> head = stackalloc byte[HeadBytes];
        file.Read(header.DataEnd, head[..(int)Math.Min(left, HeadBytes)]);
        if (left < HeadBytes || head[0] is not (1 or 3 or 5 or 7))
        {
            warnings.Add($"The {left} bytes after the last data record are no event table, so cues may be missing.");
            return [];
        }

        var early = header.Version < FirstWithFloatRate;
        var shortField = (long)BitField.Read(head, 8, 24);
        var count = early ? BinaryPrimitives.ReadUInt32LittleEndian(head[4..]) : shortField;
        var rate = RateOf(early ? shortField : BinaryPrimitives.ReadSingleLittleEndian(head[4..]), early, header);
        var hasDurations = (head[0] & DurationsFlag) != 0;
        if (count > MaxEvents)
        {
            throw file.Damaged($"its event table claims {count} events, and at most {MaxEvents} can be read");
        }

        var size = count * (hasDurations ? ToDuration : ToCode);
        var table = new byte[Math.Min(size, left - HeadBytes)];
        file.Read(header.DataEnd + HeadBytes, table);
        var events = Rows(table, (int)count, rate);
        if (table.Length < size)
        {
            warnings.Add($"The event table is cut short; {events.Length} of its {count} events are read"
                + (hasDurations ? ", and durations are missing." : "."));
        }

        return hasDurations ? events : WithDurations(events);
    }

    // The stated rate is the samples' own, rounded to fit its field, unless it is far from that or missing.
    private static double RateOf(double stated, bool whole, GdfHeader header)
    {
        const double FloatRounding = 1e-6;
        var fastest = header.Channels.Max(channel => DataRecords.RateOf(channel.Samples, header.RecordSeconds));
        var rounded = Math.Abs(stated - fastest) < (whole ? 1 : fastest * FloatRounding);
        return stated >= MinRate && double.IsFinite(stated) && !rounded ? stated : fastest;
    }

    private static GdfEvent[] Rows(ReadOnlySpan<byte> table, int count, double rate)
    {
        var events = new List<GdfEvent>();
        for (var i = 0; i < count && (count * ToPosition) + ((i + 1) * sizeof(ushort)) <= table.Length; i++)
        {
            // Positions count from 1, yet some writers put the first event at 0.
            var sample = Math.Max(BinaryPrimitives.ReadUInt32LittleEndian(table[(i * sizeof(uint))..]) - 1L, 0);
            var code = BinaryPrimitives.ReadUInt16LittleEndian(table[((count * ToPosition) + (i * sizeof(ushort)))..]);
            var durationAt = (count * ToChannel) + (i * sizeof(uint));
            var duration = durationAt + sizeof(uint) <= table.Length ? BinaryPrimitives.ReadUInt32LittleEndian(table[durationAt..]) : 0;
            if (code != SparseSample)
            {
                events.Add(new(sample / rate, code, duration / rate));
            }
        }

        return [.. events.OrderBy(one => one.Time)];
    }

    // Without a column of durations, an event lasts until its code comes again with the highest bit set.
    private static GdfEvent[] WithDurations(GdfEvent[] events)
    {
        var open = new Dictionary<int, int>();
        var previous = new Dictionary<int, int>();
        foreach (var (i, one) in events.Index())
        {
            var code = one.Code & ~EndFlag;
            if (one.Code == code)
            {
                if (open.Remove(code, out var unended))
                {
                    previous[code] = unended;
                }

                open[code] = i;
            }
            else if (open.TryGetValue(code, out var start))
            {
                // Where one span ends as the next begins, the table may list the beginning first.
                if (events[start].Time == one.Time && previous.Remove(code, out var earlier))
                {
                    start = earlier;
                }
                else
                {
                    open.Remove(code);
                    previous.Remove(code);
                }

                events[start] = events[start] with { Duration = one.Time - events[start].Time };
            }
        }

        return events;
    }
}

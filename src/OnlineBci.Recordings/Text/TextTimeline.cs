using OnlineBci.Core;
using static System.FormattableString;

namespace OnlineBci.Recordings.Text;

/// <summary>Finds the rate of a table's rows and its gaps from the time column.</summary>
internal static class TextTimeline
{
    /// <summary>In Hz. More is a mistake in the unit.</summary>
    public const double MaxRate = 1e6;

    // The shares by which a measured rate may differ from a stated one, and by which a crystal may be off.
    private const double Agreement = 0.05, CrystalError = 2e-4;

    private static readonly double[] Units = [1, 1e-3, 1e-6, 1e-9];

    public static Timeline Of(string path, Columns columns, GapFinder stamps, long rows, double? givenRate, List<string> warnings)
    {
        var stated = givenRate ?? columns.DeclaredRate;
        InputException NoRate(string cause, string cure = "") => new($"'{path}' {cause}. Give the sampling rate in Hz with --rate{cure}.");

        if (columns.Time < 0 || !double.IsNormal(stamps.Step) || stamps.Step < 0)
        {
            return new(stated ?? throw NoRate(columns.Time < 0 ? "has no time column" : "has times that do not rise"), rows, [default]);
        }

        var unit = NamedUnit(columns) ?? UnixUnit(stamps.Runs[0].First) ?? LikelyUnit(stamps, stated);
        if (unit is null && stated is null)
        {
            throw NoRate(
                Invariant($"has a time column that rises by {stamps.Step:G4} a row, which may be seconds, milliseconds or a count"),
                ", or name the column 'time (s)' or 'time (ms)'");
        }

        var measured = 1 / (stamps.Step * unit) ?? double.NaN;
        var doubt = 2 * stamps.Noise * stamps.Runs.Count / stamps.Span;
        if (stated is { } rate && !(Math.Abs((measured / rate) - 1) <= Agreement + doubt))
        {
            warnings.Add(Invariant($"The time column does not fit the stated rate of {rate} Hz, so it is ignored and no gap is found."));
            return new(rate, rows, [default]);
        }

        // Rounded stamps and a crystal's error must not turn 256 Hz into 256.02.
        var whole = Math.Round(measured);
        rate = stated ?? (Math.Abs((whole / measured) - 1) <= Math.Max(CrystalError, doubt) ? whole : Math.Round(measured, 3));
        return rate is > 0 and <= MaxRate
            ? new(rate, rows, Starts(stamps, unit!.Value, rate, warnings))
            : throw NoRate(Invariant($"has times that give a rate of {measured:G4} Hz"));
    }

    private static List<Segment> Starts(GapFinder stamps, double unit, double rate, List<string> warnings)
    {
        // Decades, so that one absurd stamp cannot cost all later times their precision.
        const double MaxPauseSeconds = 1e9;
        List<Segment> starts = [default];
        var backwards = 0;
        foreach (var (before, run) in stamps.Runs.Zip(stamps.Runs.Skip(1)))
        {
            var pause = Math.Min((run.First - before.Last) * unit, MaxPauseSeconds);
            backwards += pause < 0 ? 1 : 0;
            starts.Add(new(run.Row, starts[^1].Time + ((run.Row - before.Row - 1) / rate) + Math.Max(pause, 1 / rate)));
        }

        if (starts.Count > 1)
        {
            warnings.Add(Invariant($"The time column shows {starts.Count - 1} gap(s), the first after sample {starts[1].First}")
                + (backwards > 0 ? $"; at {backwards} of them the time goes back." : "."));
        }

        return starts;
    }

    private static double? NamedUnit(Columns columns) => columns.HasDates ? 1 : columns.TimeUnit switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "milliseconds" or "timems" => 1e-3,
        "us" or "µs" or "μs" or "microseconds" => 1e-6,
        "ns" or "nanoseconds" => 1e-9,
        "min" or "minutes" => 60,
        _ => null,
    };

    // Only dates from 2001 to 2096 count, since a device's microseconds since it started can be large too.
    private static double? UnixUnit(double stamp) => Units.Cast<double?>().FirstOrDefault(unit => stamp * unit is > 1e9 and < 4e9);

    // Nobody records EEG below 20 Hz or above 20 kHz; but 0.1 a row may be a slow sensor, and 1 a row a count.
    private static double? LikelyUnit(GapFinder stamps, double? stated) => stated is { } rate
        ? Units.Append(1 / rate).Cast<double?>().FirstOrDefault(unit => Math.Abs((stamps.Step * unit!.Value * rate) - 1) <= Agreement)
        : stamps.Step switch
        {
            <= 0.0501 => 1,
            > 1.01 and <= 50 => 1e-3,
            _ => null,
        };
}

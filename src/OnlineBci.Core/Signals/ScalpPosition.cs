using System.Globalization;
using System.Text.RegularExpressions;

namespace OnlineBci.Core.Signals;

/// <summary>A point on an ideal head: the unit sphere, with Cz on top and the nasion, the ears and the inion on the equator.</summary>
/// <param name="X">Towards the right ear.</param>
/// <param name="Y">Towards the nose.</param>
/// <param name="Z">Up.</param>
[Experimental(Preview.Id)]
public readonly partial record struct ScalpPosition(double X, double Y, double Z)
{
    /// <summary>A tenth of the way from nasion to inion, in radians.</summary>
    private const double Step = Math.PI / 10;

    /// <summary>The azimuthal equidistant projection, seen from above with the nose at +Y. The equator has radius 1.</summary>
    public (double X, double Y) Projected
    {
        get
        {
            var across = double.Hypot(X, Y);
            var scale = across == 0 ? 0 : Math.Atan2(across, Z) / (Math.PI / 2) / across;
            return (X * scale, Y * scale);
        }
    }

    /// <summary>Whether it lies on the rows FC, C and CP, out to columns 5 and 6.</summary>
    internal bool IsSensorimotor => Math.Abs(Y) < 0.45 && Z > 0.45;

    /// <summary>The place of a 10-10 label in any spelling; null for other labels.</summary>
    public static ScalpPosition? Of(string label)
    {
        var match = TenTen().Match(ChannelLabels.Key(label));
        if (!match.Success)
        {
            return null;
        }

        var row = RowsBeforeCz(match.Groups[1].Value);
        var midline = FromAngles(row * Step, 0);
        if (!int.TryParse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture, out var number))
        {
            return midline;
        }

        // A row runs in four steps from the midline to the ring through Fpz, T7 and Oz; 9 and 10 lie one step below the ring.
        var column = (number + 1) / 2;
        var azimuth = (number % 2 == 0 ? 1 : -1) * (5 - Math.Clamp(row, -4, 4)) * Step;
        var ring = FromAngles(4 * Step, azimuth);
        return (Math.Abs(row), column) switch
        {
            (5, 1) or ( < 5, 5) => FromAngles(5 * Step, azimuth),
            (4, 1) => ring,
            ( < 4, _) => midline.Towards(ring, column / 4.0),
            _ => null,
        };
    }

    /// <summary>The point at <paramref name="polar"/> radians from Cz and <paramref name="azimuth"/> radians right of the nose.</summary>
    internal static ScalpPosition FromAngles(double polar, double azimuth) =>
        new(Math.Sin(polar) * Math.Sin(azimuth), Math.Sin(polar) * Math.Cos(azimuth), Math.Cos(polar));

    /// <summary>The distance along the scalp, in radians.</summary>
    internal double AngleTo(ScalpPosition other) => Math.Acos(Math.Clamp((X * other.X) + (Y * other.Y) + (Z * other.Z), -1, 1));

    private ScalpPosition Towards(ScalpPosition end, double share)
    {
        var angle = AngleTo(end);
        var a = Math.Sin((1 - share) * angle) / Math.Sin(angle);
        var b = Math.Sin(share * angle) / Math.Sin(angle);
        return new((a * X) + (b * end.X), (a * Y) + (b * end.Y), (a * Z) + (b * end.Z));
    }

    private static int RowsBeforeCz(string row) => row switch
    {
        "N" => 5,
        "FP" => 4,
        "AF" => 3,
        "F" => 2,
        "FC" or "FT" => 1,
        "C" or "T" => 0,
        "CP" or "TP" => -1,
        "P" => -2,
        "PO" => -3,
        "O" => -4,
        _ => -5,
    };

    // T1 and T2 are anterior temporal electrodes outside the 10-10 grid.
    [GeneratedRegex("^(N|FP|AF|F|FC|FT(?=[789]|10)|C|T(?=[789]|10)|CP|TP(?=[789]|10)|P|PO|O|I)(Z|[1-9]|10)$")]
    private static partial Regex TenTen();
}

using System.Globalization;

namespace OnlineBci.Core.Signals;

/// <summary>Reads the ways in which sources write a unit of voltage.</summary>
[Experimental(Preview.Id)]
public static class VoltageUnit
{
    /// <summary>The microvolts in one <paramref name="unit"/>; null if it is blank or no voltage.</summary>
    public static double? ToMicrovolts(string unit)
    {
        // The micro sign and the Greek mu look alike, and both occur.
        var text = unit.Trim().ToLowerInvariant().Replace('\u00b5', 'u').Replace('\u03bc', 'u').Replace(" ", "").Replace("-v", "v");

        // MNE-LSL writes the power of ten of a volt.
        if (int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var power))
        {
            return power is 0 or -3 or -6 or -9 ? Math.Pow(10, power + 6) : null;
        }

        return text.Replace("volts", "v").Replace("volt", "v") switch
        {
            "v" => 1e6,
            "mv" or "milliv" => 1e3,
            "uv" or "muv" or "microv" => 1,
            "nv" or "nanov" => 1e-3,
            _ => null,
        };
    }
}

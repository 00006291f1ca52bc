using System.ComponentModel;
using System.Globalization;
using System.Text.Json.Serialization;

namespace OnlineBci.Core.Signals;

/// <summary>A range of frequencies in Hz, both ends included.</summary>
[TypeConverter(typeof(Converter))]
[Description("alpha, beta or a range such as 8-30")]
[method: JsonConstructor]
public readonly record struct Band(double Low, double High)
{
    /// <summary>8–13 Hz.</summary>
    public static Band Alpha => new(8, 13);

    /// <summary>14–29 Hz, the paper's band.</summary>
    public static Band Beta => new(14, 29);

    /// <summary>The sensorimotor rhythms together. A channel's amplitude is measured here, clear of drift and mains.</summary>
    internal static Band Rhythms => new(8, 30);

    /// <summary>No band-pass: the cleaned signal, from which the graph takes its own spectra.</summary>
    internal static Band Unfiltered => default;

    internal bool Holds(double hertz) => hertz >= Low && hertz <= High;

    /// <summary>Such as <c>14-29 Hz</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Low}-{High} Hz");

    /// <summary>Reads a band from a setting.</summary>
    private sealed class Converter : TypeConverter
    {
        public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

        public override object ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
            ((string)value).Trim().ToLowerInvariant().Split('-', '–') switch
            {
                ["alpha"] => Alpha,
                ["beta"] => Beta,
                [var low, var high] => new Band(Hertz(low), Hertz(high)),
                _ => throw new FormatException(),
            };

        private static double Hertz(string text) => double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}

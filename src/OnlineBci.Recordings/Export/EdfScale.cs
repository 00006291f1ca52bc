using System.Globalization;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Export;

/// <summary>How a channel's values are fitted into the 16 bits of EDF.</summary>
internal sealed class EdfScale
{
    public const int FieldWidth = 8;

    private readonly bool _isStatus;
    private readonly double _gain;
    private readonly double _least;

    public EdfScale(SignalChannel channel, ValueRange range)
    {
        // BioSemi keeps the amplifier's own state above the 16 bits of the code.
        _isStatus = ChannelLabels.Key(channel.Label) == "STATUS" && range.IsWhole && range.Most - range.Least > 0
            && (range.Least < short.MinValue || range.Most > ushort.MaxValue);
        var toMicrovolts = VoltageUnit.ToMicrovolts(channel.Unit);
        _gain = toMicrovolts ?? 1;
        Unit = toMicrovolts is null ? channel.Unit : "uV";
        var least = _isStatus || range.Least > range.Most ? 0 : range.Least * _gain;
        var most = _isStatus ? ushort.MaxValue : Math.Max(range.Most * _gain, least);

        // Codes and counts stay exact with a step of 1.
        var isWhole = range.IsWhole && _gain >= 1 && most - least <= ushort.MaxValue;
        least = isWhole && least >= short.MinValue && most <= short.MaxValue ? short.MinValue : least;
        most = isWhole ? least + ushort.MaxValue : most > least ? most : least + Math.Max(Math.Abs(least), 1);
        Least = Bound(least, Math.Floor);
        Most = Bound(most, Math.Ceiling);
        _least = double.Parse(Least, CultureInfo.InvariantCulture);
        Step = (double.Parse(Most, CultureInfo.InvariantCulture) - _least) / ushort.MaxValue;
        IsExact = isWhole && Step == 1;
    }

    public string Unit { get; }

    /// <summary>The physical minimum, as the header states it.</summary>
    public string Least { get; }

    /// <summary>The physical maximum, as the header states it.</summary>
    public string Most { get; }

    public double Step { get; }

    public bool IsExact { get; }

    public bool DropsHighBits => _isStatus;

    public short Digital(double value) => (short)Math.Clamp(
        Math.Round((((_isStatus ? (long)value & ushort.MaxValue : value) * _gain) - _least) / Step) + short.MinValue,
        short.MinValue,
        short.MaxValue);

    // The nearest number on the outer side that the field has room for.
    private static string Bound(double value, Func<double, double> outwards)
    {
        for (var decimals = FieldWidth - 2; ; decimals--)
        {
            var scale = Math.Pow(10, decimals);
            var text = (outwards(value * scale) / scale).ToString(decimals >= 0 ? "0.######" : "0.######E0", CultureInfo.InvariantCulture);
            if (text.Length <= FieldWidth)
            {
                return text;
            }
        }
    }
}

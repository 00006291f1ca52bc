using System.Globalization;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Export;

/// <summary>The length of an EDF data record, whose seconds must fit into eight characters.</summary>
internal sealed record EdfRecordSize(int Samples, double Seconds)
{
    private const int MaxValues = 1 << 22;
    private const int MaxSamples = 1 << 17;
    private const double MaxRecords = 99_999_999;

    public double Rate => Samples / Seconds;

    /// <summary>Keeps the rate if it can, then needs no padding if it can, then lasts about a second.</summary>
    /// <param name="rate">The sampling rate.</param>
    /// <param name="samples">All the samples to write.</param>
    /// <param name="width">The number of channels.</param>
    /// <param name="longestAnnotation">Every record has room for these bytes, so long texts rule out tiny records.</param>
    public static EdfRecordSize Choose(double rate, long samples, int width, int longestAnnotation)
    {
        const int NegligibleBytes = 128;
        const double MaxSeconds = 10, RateRounding = 1e-12;
        var most = (int)Math.Clamp(rate * MaxSeconds, 1, Math.Min(MaxValues / width, MaxSamples));
        return Enumerable.Range(1, most)
            .Select(count => new EdfRecordSize(count, Fit(count / rate)))
            .Where(size => size.Seconds > 0 && samples / size.Samples < MaxRecords)
            .OrderBy(size => Math.Max(Math.Abs((size.Rate / rate) - 1), RateRounding))
            .ThenBy(size => samples % size.Samples != 0 || longestAnnotation > Math.Max(NegligibleBytes, size.Samples * width))
            .ThenBy(size => Math.Abs(Math.Log(size.Seconds)))
            .FirstOrDefault() ?? throw new InputException("EDF cannot hold this rate and length. Write an .xdf file.");
    }

    private static double Fit(double seconds) =>
        Math.Round(seconds, Math.Max(EdfScale.FieldWidth - 1 - ((long)seconds).ToString(CultureInfo.InvariantCulture).Length, 0));
}

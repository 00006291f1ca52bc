using System.Globalization;
using System.Text;

namespace OnlineBci.Lsl.Managed;

/// <summary>An inlet's question, sent at <paramref name="Sent"/> on its own clock: what time is it there?</summary>
internal readonly record struct TimeProbe(int Wave, double Sent)
{
    /// <summary>Well above a reply, which is four numbers.</summary>
    public const int MaxBytes = 256;

    public static TimeProbe? Parse(ReadOnlySpan<byte> datagram) =>
        datagram.StartsWith("LSL:timedata"u8) && Numbers(datagram["LSL:timedata".Length..]) is [var wave, var sent]
            ? new TimeProbe((int)wave, sent)
            : null;

    public byte[] ToBytes() => Encoding.ASCII.GetBytes(FormattableString.Invariant($"LSL:timedata\r\n{Wave} {Sent}\r\n"));

    public byte[] Reply(double received, double replied) =>
        Encoding.ASCII.GetBytes(FormattableString.Invariant($" {Wave} {Sent} {received} {replied}"));

    /// <summary>What a reply that arrived at <paramref name="t3"/> says; null for any other datagram.</summary>
    public static (int Wave, double Offset, double RoundTrip)? ReadReply(ReadOnlySpan<byte> datagram, double t3) =>
        Numbers(datagram) is [var wave, var t0, var t1, var t2] && (t0 - t1 + (t3 - t2)) / 2 is var offset && double.IsFinite(offset)
            ? ((int)wave, offset, t3 - t0 - (t2 - t1))
            : null;

    private static double[]? Numbers(ReadOnlySpan<byte> text)
    {
        var words = Encoding.ASCII.GetString(text.Length > MaxBytes ? [] : text)
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var numbers = Array.ConvertAll(
            words, w => double.TryParse(w, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : double.NaN);
        return numbers.All(double.IsFinite) ? numbers : null;
    }
}

using System.Runtime.InteropServices;
using System.Text;
using static OnlineBci.Lsl.Managed.Protocol;

namespace OnlineBci.Lsl.Managed;

/// <summary>
/// Reads a feed in either protocol and byte order. Each method takes a whole item off the input and succeeds, or finds
/// it incomplete and can be called again with more. Damaged input throws <see cref="LslException"/>.
/// </summary>
internal sealed class FeedDecoder(StreamInfo info)
{
    private readonly int _valueBytes = info.Format.ValueBytes();
    private bool _legacy;
    private bool _bigEndian;
    private double _lastStamp;

    /// <summary>An outlet older than protocol 1.10 is asked, and answers, without headers.</summary>
    private bool HasHeaders => info.Origin.Version is 0 or > 1.09;

    /// <summary>A chunk length of 1 keeps old outlets from holding samples back.</summary>
    public byte[] Request()
    {
        var buffer = LslLimits.BufferSamples(info);
        var size = _valueBytes == 0 ? "" : FormattableString.Invariant($"Value-Size: {_valueBytes}\r\n");
        return Encoding.UTF8.GetBytes(!HasHeaders
            ? FormattableString.Invariant($"LSL:streamfeed\r\n{buffer} 1\r\n")
            : $"LSL:streamfeed/110 {info.Uid.ReplaceLineEndings("")}\r\nNative-Byte-Order: 1234\r\nEndian-Performance: 0\r\n"
            + $"Has-IEEE754-Floats: 1\r\nSupports-Subnormals: 1\r\n{size}Data-Protocol-Version: 110\r\n"
            + FormattableString.Invariant($"Max-Buffer-Length: {buffer}\r\nMax-Chunk-Length: 1\r\n\r\n"));
    }

    /// <summary>Takes everything that precedes the first sample, and checks the test patterns.</summary>
    public bool TryReadHandshake(ref ReadOnlySpan<byte> input)
    {
        var rest = input;
        _legacy = !HasHeaders;
        if ((HasHeaders && !TryReadHeaders(ref rest)) || (_legacy && !TrySkipArchiveHeader(ref rest)))
        {
            return false;
        }

        foreach (var (numbers, texts) in TestPattern.For(info))
        {
            var gotNumbers = new byte[numbers.Length];
            var gotTexts = new string[texts.Length];
            if (!TryRead(ref rest, gotNumbers, gotTexts, out var stamp))
            {
                return false;
            }

            if (stamp != TestPattern.Stamp || !gotNumbers.SequenceEqual(numbers) || !gotTexts.SequenceEqual(texts))
            {
                throw new LslException("The outlet's test samples are wrong, so its values cannot be trusted.");
            }
        }

        _lastStamp = 0;
        input = rest;
        return true;
    }

    /// <summary>Takes one sample: numbers in native byte order, or for a string stream texts.</summary>
    public bool TryRead(ref ReadOnlySpan<byte> input, scoped Span<byte> numbers, scoped Span<string> texts, out double stamp)
    {
        var rest = input;
        stamp = 0;
        long bits = 0;
        if (!TryInteger(ref rest, 1, out var tag))
        {
            return false;
        }

        if (tag is not (DeducedTag or StampedTag))
        {
            throw new LslException($"A sample starts with the tag {tag}; expected 1 or 2.");
        }

        if ((tag == StampedTag && !TryInteger(ref rest, sizeof(double), out bits))
            || !(_valueBytes == 0 ? TryReadTexts(ref rest, texts) : TryReadNumbers(ref rest, numbers)))
        {
            return false;
        }

        stamp = BitConverter.Int64BitsToDouble(bits);
        _lastStamp = stamp = tag == StampedTag && stamp != -1 ? stamp : _lastStamp + (info.Rate > 0 ? 1 / info.Rate : 0);
        input = rest;
        return true;
    }

    private static bool TryTake(ref ReadOnlySpan<byte> input, int count, out ReadOnlySpan<byte> taken)
    {
        var enough = input.Length >= count;
        taken = enough ? input[..count] : default;
        input = input[taken.Length..];
        return enough;
    }

    private bool TryReadHeaders(ref ReadOnlySpan<byte> input)
    {
        // A refusal has no line end, so the status is judged as soon as it is there.
        const int StatusStart = 8, StatusEnd = 11;
        if (input.Length < StatusEnd)
        {
            return false;
        }

        if (!input.StartsWith("LSL/1"u8) || input[StatusStart] != '2')
        {
            throw new LslException(input[StatusStart..].StartsWith("404"u8)
                ? "Its port now belongs to another stream (status 404)."
                : "The outlet refused the feed, or does not speak LSL 1.");
        }

        var start = input.Length;
        var headers = HeaderBlock.ReadLine(ref input) is null ? null : HeaderBlock.Read(ref input);
        if ((headers is null ? start : start - input.Length) > LslLimits.HeaderBytes)
        {
            throw new LslException($"The outlet's headers exceed {LslLimits.HeaderBytes} bytes.");
        }

        if (headers is null)
        {
            return false;
        }

        if (headers.Text("UID") is { } uid && !uid.Equals(info.Uid, StringComparison.OrdinalIgnoreCase))
        {
            throw new LslException("Its port now belongs to another stream.");
        }

        var version = headers.Number("Data-Protocol-Version", Legacy);
        var order = headers.Number("Byte-Order", LittleEndian);
        if (version is < Legacy or > Current || order is not (0 or LittleEndian or BigEndian))
        {
            throw new LslException($"The outlet chose protocol {version} and byte order {order}; expected 100 or 110, and 1234 or 4321.");
        }

        _legacy = version < Current;
        _bigEndian = version == Current && order == BigEndian;
        return true;
    }

    private bool TrySkipArchiveHeader(ref ReadOnlySpan<byte> input) =>
        input is [var first, ..] && first != ArchiveHeader[0]
            ? throw new LslException("The feed does not start as protocol 1.00 does.")
            : TryTake(ref input, ArchiveHeader.Length, out _) && TryText(ref input, out _) && TryTake(ref input, 2, out _);

    private bool TryReadNumbers(ref ReadOnlySpan<byte> input, scoped Span<byte> numbers)
    {
        if (!_legacy && _bigEndian != BitConverter.IsLittleEndian)
        {
            return TryTake(ref input, numbers.Length, out var raw) && raw.TryCopyTo(numbers);
        }

        for (; !numbers.IsEmpty; numbers = numbers[_valueBytes..])
        {
            if (!TryInteger(ref input, _valueBytes, out var bits))
            {
                return false;
            }

            var native = MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in bits));
            native.Slice(BitConverter.IsLittleEndian ? 0 : sizeof(long) - _valueBytes, _valueBytes).CopyTo(numbers);
        }

        return true;
    }

    private bool TryReadTexts(ref ReadOnlySpan<byte> input, scoped Span<string> texts)
    {
        // No string is made until the whole sample is there.
        var ahead = input;
        for (var k = 0; k < texts.Length; k++)
        {
            if (!TryText(ref ahead, out _))
            {
                return false;
            }
        }

        for (var k = 0; k < texts.Length && TryText(ref input, out var text); k++)
        {
            texts[k] = Encoding.UTF8.GetString(text);
        }

        return true;
    }

    private bool TryText(ref ReadOnlySpan<byte> input, out ReadOnlySpan<byte> text)
    {
        text = default;
        long width = sizeof(long);
        if (!_legacy && !TryInteger(ref input, 1, out width))
        {
            return false;
        }

        if (width is not (1 or 2 or 4 or 8))
        {
            throw new LslException($"A string's length is {width} bytes wide; expected 1, 2, 4 or 8.");
        }

        return TryInteger(ref input, (int)width, out var length) && ((ulong)length <= LslLimits.StringBytes
            ? TryTake(ref input, (int)length, out text)
            : throw new LslException($"A string has {(ulong)length} bytes; the limit is {LslLimits.StringBytes}."));
    }

    /// <summary>Takes <paramref name="size"/> bytes, or in protocol 1.00 a signed count and up to that many.</summary>
    private bool TryInteger(ref ReadOnlySpan<byte> input, int size, out long value)
    {
        value = 0;
        if (_legacy)
        {
            if (!TryTake(ref input, 1, out var first))
            {
                return false;
            }

            int count = (sbyte)first[0];
            size = Math.Abs(count) <= size
                ? Math.Abs(count)
                : throw new LslException($"A number has {count} bytes; expected up to {size}.");
            value = count < 0 ? -1 : 0;
        }

        if (!TryTake(ref input, size, out var bytes))
        {
            return false;
        }

        for (var i = 0; i < size; i++)
        {
            value = (value << 8) | bytes[_bigEndian ? i : size - 1 - i];
        }

        return true;
    }
}

using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace OnlineBci.Lsl.Managed;

/// <summary>Writes a feed: protocol 1.10 in this machine's byte order, or with <paramref name="legacy"/> protocol 1.00.</summary>
internal sealed class FeedEncoder(StreamInfo info, bool legacy)
{
    private readonly ArrayBufferWriter<byte> _output = new();

    public ReadOnlySpan<byte> Written => _output.WrittenSpan;

    public void Clear() => _output.ResetWrittenCount();

    /// <summary>Everything that precedes the first sample.</summary>
    public void WriteHandshake(bool headers)
    {
        if (headers)
        {
            Encoding.UTF8.GetBytes(
                $"LSL/110 200 OK\r\nUID: {info.Uid}\r\nByte-Order: {(BitConverter.IsLittleEndian ? "1234" : "4321")}\r\n"
                + $"Suppress-Subnormals: 0\r\nData-Protocol-Version: {(legacy ? "100" : "110")}\r\n\r\n",
                _output);
        }

        if (legacy)
        {
            _output.Write(Protocol.ArchiveHeader);
            WriteText(StreamXml.Write(info, full: false));
            _output.Write<byte>([0, 0]);
        }

        foreach (var (numbers, texts) in TestPattern.For(info))
        {
            Write(numbers, texts, TestPattern.Stamp);
        }
    }

    /// <summary>Writes one sample, always with its stamp, so that stamps stay right when a slow reader loses samples.</summary>
    public void Write(ReadOnlySpan<byte> numbers, ReadOnlySpan<string> texts, double stamp)
    {
        if (legacy)
        {
            WriteCounted(Protocol.StampedTag, signed: true);
            WriteCounted(BitConverter.DoubleToInt64Bits(stamp), signed: false);
            WriteLegacyNumbers(numbers);
        }
        else
        {
            _output.Write([Protocol.StampedTag]);
            WriteRaw(stamp);
            _output.Write(numbers);
        }

        foreach (var text in texts)
        {
            WriteText(text);
        }
    }

    private void WriteLegacyNumbers(ReadOnlySpan<byte> numbers)
    {
        for (var size = info.Format.ValueBytes(); !numbers.IsEmpty; numbers = numbers[size..])
        {
            if (info.Format is ChannelFormat.Float32 or ChannelFormat.Double64)
            {
                WriteCounted(size == 4 ? MemoryMarshal.Read<uint>(numbers) : MemoryMarshal.Read<long>(numbers), signed: false);
            }
            else
            {
                WriteCounted(SampleValues.ReadInteger(numbers, info.Format), signed: true);
            }
        }
    }

    private void WriteText(string text)
    {
        var length = Encoding.UTF8.GetByteCount(text);
        if (legacy)
        {
            WriteCounted(length, signed: false);
        }
        else if (length <= byte.MaxValue)
        {
            _output.Write<byte>([sizeof(byte), (byte)length]);
        }
        else
        {
            _output.Write<byte>([sizeof(int)]);
            WriteRaw(length);
        }

        Encoding.UTF8.GetBytes(text, _output);
    }

    private void WriteRaw<T>(T value)
        where T : unmanaged => _output.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    /// <summary>Protocol 1.00's integer: a signed count, then as many low bytes as it takes.</summary>
    private void WriteCounted(long value, bool signed)
    {
        var negative = signed && value < 0;
        var target = _output.GetSpan(1 + sizeof(long));
        var count = 0;
        for (var rest = value; negative ? count == 0 || rest != -1 : rest != 0; rest = negative ? rest >> 8 : rest >>> 8)
        {
            target[++count] = (byte)rest;
        }

        target[0] = (byte)(negative ? -count : count);
        _output.Advance(count + 1);
    }
}

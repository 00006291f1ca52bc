using System.Buffers.Binary;
using System.IO.Compression;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>An element whose tag has been read.</summary>
/// <param name="Type">How its bytes are stored.</param>
/// <param name="Bytes">Their number.</param>
/// <param name="End">The position after its padding.</param>
internal readonly record struct Mat5Element(Mat5Type Type, long Bytes, long End);

/// <summary>
/// Moves forward through one variable of a MAT 5 file, and unpacks it on the way if it is compressed.
/// It throws <see cref="EndOfStreamException"/> where the variable's bytes run out.
/// </summary>
internal sealed class Mat5Cursor : IDisposable
{
    public const int TagBytes = 8;
    private const int SkipBytes = 1 << 14;

    private readonly RecordingFile _file;
    private readonly bool _bigEndian;
    private readonly long _start;
    private readonly long _unpackedBefore;
    private readonly FileView _stored;
    private readonly BufferedStream? _unpacked;

    /// <summary>The limit of <see cref="Inflation"/> is one for the whole file, so it counts what earlier variables unpacked to.</summary>
    public Mat5Cursor(RecordingFile file, bool bigEndian, long start, long unpackedBefore = 0)
    {
        _file = file;
        _bigEndian = bigEndian;
        _start = start;
        _unpackedBefore = unpackedBefore;
        Span<byte> tag = stackalloc byte[TagBytes];
        file.Read(start, tag);
        var type = (Mat5Type)Word(tag);
        if (type is not (Mat5Type.Matrix or Mat5Type.Compressed))
        {
            throw file.Damaged($"no variable starts at byte {start}");
        }

        Next = start + TagBytes + Word(tag[sizeof(uint)..]);
        _stored = new(file, Math.Min(Next, file.Length)) { Position = type == Mat5Type.Compressed ? start + TagBytes : start };
        _unpacked = type == Mat5Type.Compressed ? new(new ZLibStream(_stored, CompressionMode.Decompress)) : null;
    }

    /// <summary>Where in the file the next variable starts.</summary>
    public long Next { get; }

    /// <summary>The number of the variable's unpacked bytes that have passed.</summary>
    public long Position { get; private set; }

    public Mat5Element ReadTag()
    {
        // An element of up to four bytes has its size in the upper half of the first word, and its data in the second.
        var first = ReadWord();
        if (first > ushort.MaxValue)
        {
            return new((Mat5Type)(first & ushort.MaxValue), first >> 16, Position + sizeof(uint));
        }

        long bytes = ReadWord();
        return new((Mat5Type)first, bytes, Position + ((bytes + TagBytes - 1) / TagBytes * TagBytes));
    }

    /// <summary>
    /// The content of an element. Its padding is passed too, as far as the array that ends at <paramref name="end"/> has it.
    /// </summary>
    public byte[] ReadContent(Mat5Element element, long end)
    {
        if (element.Bytes > SetFields.MaxValueBytes || Position + element.Bytes > Math.Min(element.End, end))
        {
            throw _file.Damaged($"a name or value claims {element.Bytes} bytes");
        }

        var bytes = new byte[element.Bytes];
        Read(bytes);
        SkipTo(Math.Min(element.End, end));
        return bytes;
    }

    public void Read(Span<byte> bytes)
    {
        if (ReadUpTo(bytes) < bytes.Length)
        {
            throw new EndOfStreamException();
        }
    }

    public void SkipTo(long position)
    {
        if (position < Position)
        {
            throw _file.Damaged($"the parts of the variable at byte {_start} overlap");
        }

        Pass(position);
        if (Position < position)
        {
            throw new EndOfStreamException();
        }
    }

    /// <summary>The checksum of compressed data is at their end.</summary>
    public void Verify() => Pass(long.MaxValue);

    public void Dispose()
    {
        _unpacked?.Dispose();
        _stored.Dispose();
    }

    private void Pass(long position)
    {
        if (_unpacked is null)
        {
            Position = Math.Min(position, _stored.Length - _start);
            _stored.Position = _start + Position;
        }
        else if (Position < position)
        {
            Span<byte> skipped = stackalloc byte[(int)Math.Min(SkipBytes, position - Position)];
            var more = true;
            while (more && Position < position)
            {
                more = ReadUpTo(skipped[..(int)Math.Min(skipped.Length, position - Position)]) > 0;
            }
        }
    }

    private int ReadUpTo(Span<byte> bytes)
    {
        int count;
        try
        {
            count = ((Stream?)_unpacked ?? _stored).ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            throw _file.Damaged($"the compressed variable at byte {_start} cannot be unpacked");
        }

        Position += count;
        Inflation.RequirePlausible(_file, _unpackedBefore + Position, _stored.Position);
        return count;
    }

    private uint ReadWord()
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        Read(bytes);
        return Word(bytes);
    }

    private uint Word(ReadOnlySpan<byte> bytes) =>
        _bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
}

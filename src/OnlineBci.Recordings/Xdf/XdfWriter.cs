using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;

namespace OnlineBci.Recordings.Xdf;

/// <summary>
/// Encodes an XDF file. Every chunk is whole and needs no later one, so the file can be read wherever it is cut off.
/// Use it from one thread at a time.
/// </summary>
[Experimental("OBCI001")]
public sealed class XdfWriter
{
    // A reader that meets damage resumes at the next boundary.
    private const long BytesBetweenBoundaries = 1 << 19;

    private readonly Action<byte[]> _append;
    private readonly List<StreamTally> _streams = [];
    private long _sinceBoundary;

    /// <summary>Writes the file's header.</summary>
    /// <param name="append">Takes the bytes of the file, a chunk at a time.</param>
    /// <param name="started">The date and time that the header states.</param>
    public XdfWriter(Action<byte[]> append, DateTimeOffset started)
    {
        _append = append;
        append(XdfMarks.Magic.ToArray());
        var header = FormattableString.Invariant(
            $"<?xml version=\"1.0\"?><info><version>1.0</version><datetime>{started:yyyy-MM-ddTHH:mm:sszzz}</datetime></info>");
        Chunk(ChunkKind.FileHeader, header.Length, content => content.Write(Encoding.UTF8.GetBytes(header)));
    }

    /// <summary>Starts a stream from its LSL description, and returns its id.</summary>
    public uint AddStream(string xml)
    {
        _streams.Add(new());
        var id = (uint)_streams.Count;
        Xml(ChunkKind.StreamHeader, id, xml);
        return id;
    }

    /// <summary>How many samples the stream has so far.</summary>
    public long SamplesIn(uint stream) => _streams[(int)stream - 1].Count;

    /// <summary>Adds samples, stored as <typeparamref name="T"/>: the format that the stream's description names.</summary>
    public void Add<T>(uint stream, ReadOnlySpan<double> values, ReadOnlySpan<double> stamps)
        where T : unmanaged, INumberBase<T>
    {
        var (stored, times, width) = (new T[values.Length], stamps.ToArray(), values.Length / stamps.Length);
        TensorPrimitives.ConvertSaturating<double, T>(values, stored);
        Samples(stream, times, MemoryMarshal.AsBytes(stored.AsSpan()).Length, (content, i) =>
            content.Write(MemoryMarshal.AsBytes(stored.AsSpan(i * width, width))));
    }

    /// <summary>Adds a sample to a stream with one channel of text.</summary>
    public void Add(uint stream, string text, double stamp)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        Samples(stream, [stamp], 5 + bytes.Length, (content, _) =>
        {
            Length(content, bytes.Length);
            content.Write(bytes);
        });
    }

    /// <summary>Notes what turns the stream's stamps into local time, around <paramref name="stamp"/>.</summary>
    public void AddClockOffset(uint stream, double stamp, double offset) => Chunk(ChunkKind.ClockOffset, 20, content =>
    {
        content.Write(stream);
        content.Write(stamp);
        content.Write(offset);
    });

    /// <summary>Writes the footers.</summary>
    public void Finish()
    {
        foreach (var (index, stream) in _streams.Index())
        {
            Xml(ChunkKind.StreamFooter, (uint)index + 1, FormattableString.Invariant(
                $"""
                <?xml version="1.0"?><info><first_timestamp>{stream.First}</first_timestamp><last_timestamp>{stream.Last}</last_timestamp>
                <sample_count>{stream.Count}</sample_count></info>
                """));
        }
    }

    private static void Length(BinaryWriter writer, int length)
    {
        writer.Write((byte)sizeof(int));
        writer.Write(length);
    }

    private void Xml(ChunkKind kind, uint stream, string xml)
    {
        var bytes = Encoding.UTF8.GetBytes(xml);
        Chunk(kind, 4 + bytes.Length, content =>
        {
            content.Write(stream);
            content.Write(bytes);
        });
    }

    private void Samples(uint stream, double[] stamps, int valueBytes, Action<BinaryWriter, int> writeValues)
    {
        var tally = _streams[(int)stream - 1];
        (tally.First, tally.Last) = (tally.Count == 0 ? stamps[0] : tally.First, stamps[^1]);
        tally.Count += stamps.Length;
        Chunk(ChunkKind.Samples, 9 + (9 * stamps.Length) + valueBytes, content =>
        {
            content.Write(stream);
            Length(content, stamps.Length);
            for (var i = 0; i < stamps.Length; i++)
            {
                content.Write((byte)sizeof(double));
                content.Write(stamps[i]);
                writeValues(content, i);
            }
        });

        if ((_sinceBoundary += valueBytes) >= BytesBetweenBoundaries)
        {
            _sinceBoundary = 0;
            Chunk(ChunkKind.Boundary, XdfMarks.Boundary.Length, content => content.Write(XdfMarks.Boundary));
        }
    }

    private void Chunk(ChunkKind kind, int contentBytes, Action<BinaryWriter> writeContent)
    {
        var chunk = new byte[7 + contentBytes];
        using var writer = new BinaryWriter(new MemoryStream(chunk));
        Length(writer, 2 + contentBytes);
        writer.Write((ushort)kind);
        writeContent(writer);
        _append(chunk);
    }

    private sealed class StreamTally
    {
        public long Count { get; set; }

        public double First { get; set; }

        public double Last { get; set; }
    }
}

using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;
using static System.BitConverter;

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
    private readonly List<(long Count, double First, double Last)> _streams = [];
    private readonly List<byte> _samples = [];
    private long _sinceBoundary;

    /// <summary>Writes the file's header.</summary>
    /// <param name="append">Takes the bytes of the file, a chunk at a time.</param>
    /// <param name="started">The date and time that the header states.</param>
    public XdfWriter(Action<byte[]> append, DateTimeOffset started)
    {
        _append = append;
        append(XdfSyntax.Magic.ToArray());
        var date = FormattableString.Invariant($"<datetime>{started:yyyy-MM-ddTHH:mm:sszzz}</datetime>");
        var header = $"<?xml version=\"1.0\"?><info><version>1.0</version>{date}{XdfSyntax.MeasuredOffsets}</info>";
        Chunk(ChunkKind.FileHeader, Encoding.UTF8.GetBytes(header));
    }

    /// <summary>Starts a stream from its LSL description, and returns its id.</summary>
    public uint AddStream(string xml)
    {
        _streams.Add(default);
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
        var stored = new T[values.Length];
        TensorPrimitives.ConvertSaturating<double, T>(values, stored);
        Samples(stream, stamps, MemoryMarshal.AsBytes(stored.AsSpan()));
    }

    /// <summary>Adds a sample to a stream with one channel of text.</summary>
    public void Add(uint stream, string text, double stamp) =>
        Samples(stream, [stamp], [.. Length(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)]);

    /// <summary>Notes what turns the stream's stamps into local time, around <paramref name="stamp"/>.</summary>
    public void AddClockOffset(uint stream, double stamp, double offset) =>
        Chunk(ChunkKind.ClockOffset, [.. GetBytes(stream), .. GetBytes(stamp), .. GetBytes(offset)]);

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

    private static byte[] Length(int length) => [sizeof(int), .. GetBytes(length)];

    private void Xml(ChunkKind kind, uint stream, string xml) => Chunk(kind, [.. GetBytes(stream), .. Encoding.UTF8.GetBytes(xml)]);

    private void Samples(uint stream, ReadOnlySpan<double> stamps, ReadOnlySpan<byte> values)
    {
        var (count, first, _) = _streams[(int)stream - 1];
        _streams[(int)stream - 1] = (count + stamps.Length, count == 0 ? stamps[0] : first, stamps[^1]);

        var width = values.Length / stamps.Length;
        _samples.Clear();
        _samples.AddRange([.. GetBytes(stream), .. Length(stamps.Length)]);
        for (var i = 0; i < stamps.Length; i++)
        {
            _samples.Add(sizeof(double));
            _samples.AddRange(MemoryMarshal.AsBytes(stamps.Slice(i, 1)));
            _samples.AddRange(values.Slice(i * width, width));
        }

        Chunk(ChunkKind.Samples, CollectionsMarshal.AsSpan(_samples));
        if ((_sinceBoundary += values.Length) >= BytesBetweenBoundaries)
        {
            _sinceBoundary = 0;
            Chunk(ChunkKind.Boundary, XdfSyntax.Boundary);
        }
    }

    private void Chunk(ChunkKind kind, ReadOnlySpan<byte> content) =>
        _append([.. Length(sizeof(ushort) + content.Length), .. GetBytes((ushort)kind), .. content]);
}

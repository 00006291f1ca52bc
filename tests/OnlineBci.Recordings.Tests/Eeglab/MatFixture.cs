using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using PureHDF;
using PureHDF.Filters;
using Fields = System.Collections.Generic.Dictionary<string, object>;

namespace OnlineBci.Recordings.Tests;

public enum MatKind
{
    Plain,
    BigEndian,
    Compressed,
    CompressedBigEndian,
    Hdf5,
}

/// <summary>An array of numbers, with its dimensions in MATLAB's order.</summary>
internal sealed record MatArray(Array Values, params int[] Shape);

/// <summary>Writes MAT-files. A dictionary is a structure, an array of them one of structures, and a list a cell array.</summary>
internal sealed class MatFixture(MatKind kind)
{
    private static readonly Type[] StoredTypes =
    [
        typeof(void), typeof(sbyte), typeof(byte), typeof(short), typeof(ushort), typeof(int), typeof(uint), typeof(float),
        typeof(void), typeof(double), typeof(void), typeof(void), typeof(long), typeof(ulong),
    ];

    private readonly H5Group _references = [];

    private bool Swapped => kind is MatKind.BigEndian or MatKind.CompressedBigEndian;

    public static byte[] Pack(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            zlib.Write(bytes);
        }

        return packed.ToArray();
    }

    public void Write(string path, Fields variables)
    {
        byte[] version = Ordered(new[] { (short)(kind == MatKind.Hdf5 ? 0x200 : 0x100), (short)0x4D49 });
        byte[] header = [.. Encoding.ASCII.GetBytes("Any text may stand here".PadRight(124)), .. version];
        if (kind != MatKind.Hdf5)
        {
            File.WriteAllBytes(path, [.. header, .. variables.SelectMany(variable => Variable(Matrix(variable.Value, variable.Key)))]);
            return;
        }

        var file = new H5File { ["#refs#"] = _references };
        foreach (var (name, value) in variables)
        {
            file[name] = Hdf5(value);
        }

        file.Write(path, new H5WriteOptions { UserBlockSize = 512 });
        using var stream = File.OpenWrite(path);
        stream.Write(header);
    }

    public byte[] Variable(byte[] matrix) => kind is MatKind.Compressed or MatKind.CompressedBigEndian && Pack(matrix) is var packed
        ? [.. Words(15, packed.Length), .. packed]
        : matrix;

    public byte[] Matrix(object value, string name = "")
    {
        byte[] Of(int matClass, int[] shape, IEnumerable<byte> content) => Element(14,
            [.. Element(6, Words(matClass, 0)), .. Element(5, Words(shape)), .. Element(1, Encoding.ASCII.GetBytes(name)), .. content]);

        return value switch
        {
            byte[] ready => ready,
            string text => Of(4, [1, text.Length], Swapped
                ? Element(4, Encoding.BigEndianUnicode.GetBytes(text))
                : Element(16, Encoding.UTF8.GetBytes(text))),
            int or double => Matrix(new MatArray(new[] { Convert.ToDouble(value, null) }, 1, 1), name),
            MatArray array => Of(
                6, array.Shape, Element(Array.IndexOf(StoredTypes, array.Values.GetType().GetElementType()), Ordered(array.Values))),
            List<object> cells => Of(1, [1, cells.Count], cells.SelectMany(cell => Matrix(cell))),
            Fields fields => Matrix(new[] { fields }, name),
            Fields[] rows => Of(2, [1, rows.Length],
            [
                .. Element(5, Words(32)),
                .. Element(1, Encoding.ASCII.GetBytes(string.Concat(rows[0].Keys.Select(key => key.PadRight(32, '\0'))))),
                .. rows.SelectMany(row => row.Values).SelectMany(field => field is "" ? Words(14, 0) : Matrix(field)),
            ]),
            _ => throw new ArgumentException($"{value}"),
        };
    }

    private byte[] Element(int type, byte[] content) => content.Length is > 0 and <= 4
        ? [.. Words((content.Length << 16) | type), .. content, .. new byte[4 - content.Length]]
        : [.. Words(type, content.Length), .. content, .. new byte[-content.Length & 7]];

    private byte[] Words(params int[] words) => Ordered(words);

    private byte[] Ordered(Array values)
    {
        var bytes = new byte[Buffer.ByteLength(values)];
        Buffer.BlockCopy(values, 0, bytes, 0, bytes.Length);
        var size = Marshal.SizeOf(values.GetType().GetElementType()!);
        return Swapped ? [.. bytes.Chunk(size).SelectMany(Enumerable.Reverse)] : bytes;
    }

    private H5Object Hdf5(object value)
    {
        switch (value)
        {
            case "":
                return new H5Dataset(new ulong[2]) { Attributes = { ["MATLAB_class"] = "double", ["MATLAB_empty"] = (byte)1 } };
            case string text:
                return new H5Dataset(text.Select(letter => (ushort)letter).ToArray(), fileDims: [(ulong)text.Length, 1])
                {
                    Attributes = { ["MATLAB_class"] = "char" },
                };
            case int or double:
                return new H5Dataset(new[] { Convert.ToDouble(value, null) }, fileDims: [1, 1]);
            case MatArray array:
                var shape = Enumerable.Reverse(array.Shape).ToArray();
                return new H5Dataset(
                    array.Values,
                    chunks: [.. shape.Select(length => (uint)(length + 1) / 2)],
                    fileDims: [.. shape.Select(length => (ulong)length)],
                    datasetCreation: new(Filters: [DeflateFilter.Id]));
            case List<object> cells:
                return new H5Dataset(cells.Select(Refer).ToArray(), fileDims: [(ulong)cells.Count, 1]);
            case Fields[] rows:
                return Hdf5(rows[0].Keys.ToDictionary(key => key, key => (object)rows.Select(row => row[key]).ToList()));
            case Fields fields:
                var group = new H5Group();
                fields.ToList().ForEach(field => group[field.Key] = Hdf5(field.Value));
                return group;
            default:
                return (H5Object)value;
        }
    }

    private H5ObjectReference Refer(object cell)
    {
        var stored = Hdf5(cell);
        _references[$"r{_references.Count}"] = stored;
        return stored;
    }
}

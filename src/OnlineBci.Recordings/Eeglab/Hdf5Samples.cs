using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>Streams an HDF5 array whose last dimension is the channels, and whose first may be the epochs.</summary>
internal sealed class Hdf5Samples
{
    private const double MinCacheBytes = 1 << 20, MaxCacheBytes = 2 * Hdf5File.MaxChunkBytes;

    private readonly NativeDataset _array;
    private readonly ulong[] _lengths;
    private readonly NumberReader _read;
    private readonly H5DatasetAccess _access;
    private double[] _buffer = [];
    private ulong _done;

    private Hdf5Samples(Hdf5File file, NativeDataset array)
    {
        _array = array;
        _lengths = array.Space.Dimensions;
        _read = ReaderOf(array) ?? throw new InvalidDataException("The data are no real numbers");

        // A sample crosses all the chunks that lie side by side, and each should be unpacked only once.
        var band = array.Layout.Class == H5DataLayoutClass.Chunked ? array.Layout.Chunks[0] * Hdf5File.Product(_lengths[1..]) : 0;
        _access = new(ChunkCache: file.Cache((ulong)Math.Clamp(2 * band * array.Type.Size, MinCacheBytes, MaxCacheBytes)));
    }

    /// <summary>Fills the values from a part of an array, or from all of it.</summary>
    public delegate void NumberReader(NativeDataset array, H5DatasetAccess access, Selection? part, Span<double> values);

    /// <summary>Null if the array holds no real numbers.</summary>
    public static NumberReader? ReaderOf(NativeDataset array) => array.Type switch
    {
        { Class: H5DataTypeClass.FloatingPoint, Size: 4 } => Read<float>,
        { Class: H5DataTypeClass.FloatingPoint, Size: 8 } => Read<double>,
        { Class: not H5DataTypeClass.FixedPoint } => null,
        { Size: 1 } => array.Type.FixedPoint.IsSigned ? Read<sbyte> : Read<byte>,
        { Size: 2 } => array.Type.FixedPoint.IsSigned ? Read<short> : Read<ushort>,
        { Size: 4 } => array.Type.FixedPoint.IsSigned ? Read<int> : Read<uint>,
        { Size: 8 } => array.Type.FixedPoint.IsSigned ? Read<long> : Read<ulong>,
        _ => null,
    };

    public static StoredSamples Of(Hdf5File file, NativeDataset array, string name, SetFields set)
    {
        var count = file.CountOf(array);
        var lengths = array.Space.Dimensions;
        if (count == 0 || lengths.Length is not (2 or 3) || lengths.Any(length => length > int.MaxValue) || ReaderOf(array) is not { } read)
        {
            throw set.Damaged("its data are not real numbers by channel, sample and epoch");
        }

        // A cut shows now, not after the work on the samples before it.
        read(array, default, new HyperslabSelection(lengths.Length, [.. lengths.Select(n => n - 1)], [.. lengths.Select(_ => 1UL)]), [0]);
        return new(set.Path, [.. lengths.Reverse().Select(length => (long)length)], count, stored => Start(stored, name));
    }

    private static SampleSource Start(RecordingFile stored, string name)
    {
        var file = new Hdf5File(stored);
        var samples = file.Guard(() => new Hdf5Samples(file, (NativeDataset)file.Root.Get(name)));
        return new(Next, file);

        void Next(Span<double> values)
        {
            var count = values.Length;
            file.Guard(() => samples.Take(count)).AsSpan(0, count).CopyTo(values);
        }
    }

    private static void Read<T>(NativeDataset array, H5DatasetAccess access, Selection? part, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        var stored = ArrayPool<T>.Shared.Rent(values.Length);
        array.Read(access, stored.AsSpan(0, values.Length), part);
        TensorPrimitives.ConvertTruncating<T, double>(stored.AsSpan(0, values.Length), values);
        ArrayPool<T>.Shared.Return(stored);
    }

    private double[] Take(int count)
    {
        _buffer = _buffer.Length < count ? new double[count] : _buffer;
        var width = _lengths[^1];
        var rows = _lengths[^2];
        for (var rest = _buffer.AsSpan(0, count); !rest.IsEmpty;)
        {
            // Only a single channel that is stored as a column has less than a row to take.
            var (row, column) = Math.DivRem(_done, width);
            var columns = Math.Min(width - column, (ulong)rest.Length);
            var taken = columns < width ? 1 : Math.Min(rows - (row % rows), (ulong)rest.Length / width);
            var part = _lengths.Length == 2
                ? new HyperslabSelection(2, [row, column], [taken, columns])
                : new HyperslabSelection(3, [row / rows, row % rows, column], [1, taken, columns]);
            _read(_array, _access, part, rest[..(int)(taken * columns)]);
            rest = rest[(int)(taken * columns)..];
            _done += taken * columns;
        }

        return _buffer;
    }
}

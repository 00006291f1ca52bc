using System.IO.Compression;
using System.Reflection;
using System.Runtime.CompilerServices;
using OnlineBci.Core;
using PureHDF;
using PureHDF.VOL.Native;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>An HDF5 file under PureHDF, which trusts its input: this bounds its work, and turns its failures into input errors.</summary>
internal sealed class Hdf5File : IDisposable
{
    public const int MaxChunkBytes = 1 << 25;

    private const BindingFlags Internal = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    // PureHDF's public look-up lists the whole file for each reference, and every label and latency is one.
    private static readonly Type NamedReference = typeof(NativeFile).Assembly.GetType("PureHDF.VOL.Native.NativeNamedReference", true)!;
    private static readonly MethodInfo Dereference = NamedReference.GetMethod("Dereference", Internal)!;

    // Nor does it tell in public whether a data set's bytes are those of another file on this computer.
    private static readonly PropertyInfo ExternalFiles = typeof(NativeDataset).GetProperty("InternalExternalFileList", Internal)!;

    private readonly RecordingFile _file;
    private readonly WatchedView _view;

    public Hdf5File(RecordingFile file)
    {
        _file = file;
        _view = new(file);
        Root = Guard(() => H5File.Open(_view, leaveOpen: true));
    }

    public NativeFile Root { get; }

    /// <summary>Runs calls of PureHDF, which reports damage with exceptions of any type.</summary>
    public T Guard<T>(Func<T> read)
    {
        try
        {
            _view.Renew();
            return read();
        }
        catch (Exception e) when (e is not InputException)
        {
            var cause = e.GetBaseException();
            throw cause as InputException ?? _file.Damaged($"its HDF5 content cannot be read ({cause.Message.TrimEnd('.')})");
        }
    }

    public IH5Object Follow(NativeObjectReference1 reference)
    {
        _view.Renew();
        var named = Activator.CreateInstance(NamedReference, "", Unsafe.BitCast<NativeObjectReference1, ulong>(reference), Root);
        return (IH5Object)Dereference.Invoke(named, null)!;
    }

    /// <summary>The number of values, once it is sure that they are in this file and that reading them is bounded.</summary>
    public long CountOf(NativeDataset array)
    {
        if (array.Layout.Class == H5DataLayoutClass.VirtualStorage || ExternalFiles.GetValue(array) is not null)
        {
            throw _file.Damaged("an array is stored in another file, which MATLAB never does");
        }

        if (array.Layout.Class == H5DataLayoutClass.Chunked && Product(array.Layout.Chunks) * array.Type.Size > MaxChunkBytes)
        {
            throw _file.Damaged($"an array has chunks of more than {MaxChunkBytes} bytes");
        }

        var count = Product(array.Space.Dimensions);
        Inflation.RequirePlausible(_file, count * Math.Max(1, array.Type.Size), _file.Length);
        return (long)count;
    }

    public static double Product(IEnumerable<ulong> lengths) => lengths.Aggregate(1.0, (product, length) => product * length);

    /// <summary>A cache of chunks. Finding each has the whole allowance of reads.</summary>
    public IReadingChunkCache Cache(ulong bytes) => new RenewingCache(_view, new(chunkSlotCount: 1 << 14, bytes));

    public void Dispose()
    {
        Root.Dispose();
        _view.Dispose();
    }

    private sealed class RenewingCache(WatchedView view, SimpleReadingChunkCache chunks) : IReadingChunkCache
    {
        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
        {
            view.Renew();
            return chunks.GetChunk(chunkIndex, chunkReader);
        }
    }

    /// <summary>Every turn of a loop in the file's structures reads, so the reads are where it can be stopped.</summary>
    private sealed class WatchedView(RecordingFile file) : FileView(file, file.Length)
    {
        private const int MaxReads = 200_000;
        private const long MaxBytes = 2 * MaxChunkBytes;

        // Deflate packs at most 1,032 bytes into one.
        private const int HarmlessBytes = MaxChunkBytes / 1032;

        private readonly RecordingFile _file = file;
        private int _reads;
        private long _bytes;

        public void Renew()
        {
            _reads = 0;
            _bytes = 0;
        }

        public override int Read(Span<byte> buffer)
        {
            _bytes += buffer.Length;
            if (++_reads > MaxReads || _bytes > MaxBytes || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            {
                throw _file.Damaged("its HDF5 structures run in a circle or claim an absurd size");
            }

            var start = Position;
            if (base.Read(buffer) < buffer.Length)
            {
                throw _file.Damaged("it is cut short, or points past its end");
            }

            if (buffer.Length > HarmlessBytes && UnpacksTooFar(start))
            {
                throw _file.Damaged($"a chunk unpacks to more than {MaxChunkBytes} bytes");
            }

            return buffer.Length;
        }

        // PureHDF unpacks a chunk into memory to its end, whatever size was declared.
        private bool UnpacksTooFar(long start)
        {
            using var unpacked = new ZLibStream(new FileView(_file, Position) { Position = start }, CompressionMode.Decompress);
            Span<byte> skipped = stackalloc byte[1 << 14];
            var total = 0;
            try
            {
                while (total <= MaxChunkBytes && unpacked.Read(skipped) is > 0 and var count)
                {
                    total += count;
                }
            }
            catch (Exception e) when (e is InvalidDataException or IOException)
            {
                // The bytes are not compressed, or PureHDF will fail on them too.
            }

            return total > MaxChunkBytes;
        }
    }
}

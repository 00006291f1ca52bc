using System.Diagnostics;
using System.Threading.Channels;
using OnlineBci.Dashboard;
using OnlineBci.Service;

namespace OnlineBci.Capture;

/// <summary>Appends to a file from its own thread, so that a slow or full disk holds up nobody. What fails is tried again.</summary>
internal sealed class BackgroundFile : IDisposable
{
    private static readonly TimeSpan WriteEvery = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan SyncEvery = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Stream _file;
    private readonly long _maxWaiting;
    private readonly Channel<byte[]> _chunks = Channel.CreateUnbounded<byte[]>(new UnboundedChannelOptions { SingleReader = true });
    private readonly ManualResetEventSlim _closing = new(false, spinCount: 0);
    private readonly Task _writing;
    private long _waiting;

    // Written by the disk thread.
    private long _caughtUpAt = Stopwatch.GetTimestamp();
    private volatile string? _failure;

    public BackgroundFile(Stream file, long maxWaiting = 48 << 20)
    {
        (_file, _maxWaiting) = (file, maxWaiting);
        _writing = DedicatedThread.Run("recording", Write);
    }

    /// <summary>The bytes that have not reached the file.</summary>
    public long Waiting => Interlocked.Read(ref _waiting);

    /// <summary>Whether so much is waiting that the caller must drop what it can. That is what bounds the memory.</summary>
    public bool IsFull => Waiting > _maxWaiting;

    /// <summary>What keeps data from the disk, if anything does.</summary>
    public string? Trouble => _failure
        ?? (Stopwatch.GetElapsedTime(Interlocked.Read(ref _caughtUpAt)) > Patience ? "The disk is too slow." : null);

    /// <summary>Never blocks.</summary>
    public void Append(byte[] chunk)
    {
        Interlocked.Add(ref _waiting, chunk.Length);
        _chunks.Writer.TryWrite(chunk);
    }

    /// <summary>Writes what is waiting, unless the disk takes long. See <see cref="Waiting"/> afterwards.</summary>
    public void Dispose()
    {
        _closing.Set();
        if (_writing.Wait(5 * Patience))
        {
            _closing.Dispose();
        }
    }

    private void Write()
    {
        using var file = _file;
        using var batch = new MemoryStream();
        var (synced, syncing, length) = (Stopwatch.StartNew(), Task.CompletedTask, 0L);
        for (var last = false; !last;)
        {
            last = _closing.Wait(WriteEvery);
            while (Gather(batch) && TryWrite(batch, length))
            {
                length += batch.Length;
                Interlocked.Add(ref _waiting, -batch.Length);
                batch.SetLength(0);
            }

            Interlocked.Exchange(ref _caughtUpAt, Stopwatch.GetTimestamp());

            // A write survives a kill, and a sync a power cut. A sync can take seconds, so it runs beside the writes.
            if (syncing.IsCompleted && synced.Elapsed > SyncEvery)
            {
                synced.Restart();
                syncing = Task.Run(Sync);
            }
        }

        syncing.Wait();
        Sync();
    }

    private bool Gather(MemoryStream batch)
    {
        while (batch.Length < 1 << 16 && _chunks.Reader.TryRead(out var chunk))
        {
            batch.Write(chunk);
        }

        return batch.Length > 0;
    }

    private bool TryWrite(MemoryStream batch, long position)
    {
        try
        {
            _file.Position = position;
            batch.WriteTo(_file);
            _failure = null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last kind is what a file larger than its file system allows gives.
            _failure = $"The disk is full or failing: {e.Message.TrimEnd('.')}.";
        }

        return _failure is null;
    }

    private void Sync()
    {
        try
        {
            (_file as FileStream)?.Flush(flushToDisk: true);
        }
        catch (IOException e)
        {
            _failure = $"The disk is failing: {e.Message.TrimEnd('.')}.";
        }
    }
}

using System.Collections.Concurrent;

namespace OnlineBci.Sessions.Sinks;

/// <summary>Appends to a file from its own thread, so that a slow or full disk holds up nobody. What fails is tried again.</summary>
internal sealed class BackgroundFile : IDisposable
{
    // Few enough calls to the system, and little to write again after a failure.
    private const int BatchBytes = 1 << 16;

    private static readonly TimeSpan WriteEvery = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan SyncEvery = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SlowAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(10);

    private readonly Stream _file;
    private readonly TimeProvider _time;
    private readonly long _maxWaiting;
    private readonly ConcurrentQueue<byte[]> _chunks = new();
    private readonly ManualResetEventSlim _closing = new(false, spinCount: 0);
    private readonly Task _writing;
    private long _waiting;

    // Written by the disk thread.
    private long _caughtUpAt;
    private volatile string? _failure;
    private volatile string? _doubt;

    // The default holds 10 minutes of 74 channels at 250 Hz.
    public BackgroundFile(Stream file, TimeProvider time, long maxWaiting = 48 << 20)
    {
        _file = file;
        _time = time;
        _maxWaiting = maxWaiting;
        _caughtUpAt = time.GetTimestamp();
        _writing = DedicatedThread.Run("recording", Write);
    }

    /// <summary>The bytes that have not reached the file.</summary>
    public long Waiting => Interlocked.Read(ref _waiting);

    /// <summary>Whether so much is waiting that the caller must drop what it can. That is what bounds the memory.</summary>
    public bool IsFull => Waiting > _maxWaiting;

    /// <summary>What keeps data from the disk, if anything does.</summary>
    public string? Problem => _failure
        ?? (_time.GetElapsedTime(Interlocked.Read(ref _caughtUpAt)) > SlowAfter ? "The disk is too slow." : null);

    /// <summary>
    /// Why data that was written may not be on the disk. The system drops what it could not sync, so no later success mends it.
    /// </summary>
    public string? Doubt => _doubt;

    /// <summary>Never blocks.</summary>
    public void Append(byte[] chunk)
    {
        Interlocked.Add(ref _waiting, chunk.Length);
        _chunks.Enqueue(chunk);
    }

    /// <summary>Writes what is waiting, unless the disk takes long. See <see cref="Waiting"/> afterwards.</summary>
    public void Dispose()
    {
        _closing.Set();
        if (_writing.Wait(ClosingTime))
        {
            _closing.Dispose();
        }
    }

    private void Write()
    {
        using var file = _file;
        using var batch = new MemoryStream();
        var syncedAt = _time.GetTimestamp();
        var syncing = Task.CompletedTask;
        var length = 0L;
        for (var last = false; !last;)
        {
            last = _closing.Wait(WriteEvery);
            while (Gather(batch) && TryWrite(batch, length))
            {
                length += batch.Length;
                Interlocked.Add(ref _waiting, -batch.Length);
                batch.SetLength(0);
            }

            Interlocked.Exchange(ref _caughtUpAt, _time.GetTimestamp());

            // A write survives a kill, and a sync a power cut. A sync can take seconds, so it runs beside the writes.
            if (syncing.IsCompleted && _time.GetElapsedTime(syncedAt) > SyncEvery)
            {
                syncedAt = _time.GetTimestamp();
                syncing = Task.Run(Sync);
            }
        }

        syncing.Wait();
        Sync();
    }

    private bool Gather(MemoryStream batch)
    {
        while (batch.Length < BatchBytes && _chunks.TryDequeue(out var chunk))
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
            if (_file is FileStream file)
            {
                file.Flush(flushToDisk: true);
            }
            else
            {
                _file.Flush();
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            _doubt = $"A flush to the disk failed, so data may have been lost: {e.Message.TrimEnd('.')}.";
        }
    }
}

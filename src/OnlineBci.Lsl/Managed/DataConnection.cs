using System.Buffers;
using System.Net.Sockets;
using System.Text;

namespace OnlineBci.Lsl.Managed;

/// <summary>One connection to an outlet's data port: a request, then a description or a feed.</summary>
internal sealed class DataConnection(Socket socket, DataServer server, SocketLoop loop)
    : SocketWatcher(socket, Deadline.After(LslLimits.Handshake))
{
    private const int WriteBytes = 64 << 10;

    // Owned by the loop's thread.
    private readonly ArrayBufferWriter<byte> _request = new();
    private bool _closeWhenSent;

    // Shared with pushing threads. What is in `sending` is promised to the reader; what is in `backlog` may be dropped.
    private readonly Lock _gate = new();
    private readonly ArrayBufferWriter<byte> _batch = new();
    private ReadOnlyMemory<byte> _sending;
    private Backlog? _backlog;

    public bool IsFeed => _backlog is not null;

    public bool Legacy { get; private set; }

    public override bool WantsRead => !_closeWhenSent;

    public override bool WantsWrite
    {
        get
        {
            lock (_gate)
            {
                return !_sending.IsEmpty || _backlog is { IsEmpty: false };
            }
        }
    }

    /// <summary>
    /// Sends samples of equal size from the pushing thread, and keeps what the socket does not take at once.
    /// <paramref name="copy"/> is made by the first reader that needs it, for all of them.
    /// </summary>
    public void Offer(ReadOnlySpan<byte> samples, int sampleBytes, ref byte[]? copy)
    {
        lock (_gate)
        {
            if (Closed)
            {
                return;
            }

            // A failed send takes nothing. The loop then meets the same error, and closes the connection.
            var idle = !WantsWrite;
            var sent = idle ? Math.Max(Socket.Send(samples, SocketFlags.None, out _), 0) : 0;
            if (sent == samples.Length)
            {
                return;
            }

            copy ??= samples.ToArray();
            var boundary = (sent + sampleBytes - 1) / sampleBytes * sampleBytes;
            _backlog!.Add(copy.AsMemory(boundary), sampleBytes);
            if (idle)
            {
                _sending = copy.AsMemory(sent..boundary);
                loop.Wake();
            }
        }
    }

    public override void OnReadable()
    {
        var length = Socket.Receive(loop.Buffer.AsSpan(0, LslLimits.HeaderBytes), SocketFlags.None, out var error);
        if (error == SocketError.WouldBlock)
        {
            return;
        }

        if (length <= 0 || _request.WrittenCount + length > LslLimits.HeaderBytes)
        {
            Close();
            return;
        }

        _request.Write(loop.Buffer.AsSpan(0, length));
        switch (IsFeed ? null : DataRequest.Parse(_request.WrittenSpan))
        {
            case DataRequest.FullInfo:
                Answer(server.FullInfo);
                break;
            case DataRequest.ShortInfo query:
                Answer(new QueryMatcher(query.Predicate).Matches(server.Document) ? server.ShortInfo : []);
                break;
            case DataRequest.Feed { Version: >= Protocol.NextMajor }:
                Answer(Encoding.ASCII.GetBytes("LSL/110 505 Version not supported"));
                break;
            case DataRequest.Feed { Uid.Length: > 0 } feed when !feed.Uid.Equals(server.Info.Uid, StringComparison.OrdinalIgnoreCase):
                Answer(Encoding.ASCII.GetBytes("LSL/110 404 Not found"));
                break;
            case DataRequest.Feed feed:
                OpenFeed(feed);
                break;
        }
    }

    public override void OnWritable()
    {
        lock (_gate)
        {
            if (_sending.IsEmpty)
            {
                _batch.ResetWrittenCount();
                _backlog?.MoveTo(_batch, WriteBytes);
                _sending = _batch.WrittenMemory;
            }

            _sending = _sending[Math.Max(Socket.Send(_sending.Span, SocketFlags.None, out var error), 0)..];
            if (error is not (SocketError.Success or SocketError.WouldBlock or SocketError.NoBufferSpaceAvailable)
                || (_closeWhenSent && _sending.IsEmpty))
            {
                Close();
            }
        }
    }

    public override void OnDue() => Close();

    public override void Close()
    {
        lock (_gate)
        {
            base.Close();
        }

        server.Remove(this);
    }

    private void Answer(byte[] response)
    {
        _sending = response;
        _closeWhenSent = true;
        OnWritable();
    }

    private void OpenFeed(DataRequest.Feed feed)
    {
        // The size of a string value is the reader's compiler's business.
        var size = server.Info.Format.ValueBytes();
        Legacy = feed.Legacy || (size != 0 && feed.ValueBytes != 0 && feed.ValueBytes != size);
        var handshake = new FeedEncoder(server.Info, Legacy);
        handshake.WriteHandshake(feed.HasHeaders);
        if (feed.MaxBuffer <= 0)
        {
            Answer(handshake.Written.ToArray());
            return;
        }

        // The reader counts as one before it hears from us, so that it misses nothing pushed after it has connected.
        _sending = handshake.Written.ToArray();
        _backlog = new Backlog(Math.Min(feed.MaxBuffer, LslLimits.BufferSamples(server.Info)));
        Due = Deadline.Never;
        server.AddReader(this);
        OnWritable();
    }
}

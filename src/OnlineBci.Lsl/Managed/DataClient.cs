using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>A connection to an outlet's data port, with the bytes received and not yet used. It reads on the caller's thread.</summary>
internal sealed class DataClient : IDisposable
{
    private const int FirstBufferBytes = 64 << 10;

    private readonly Socket _socket;
    private byte[] _buffer = new byte[FirstBufferBytes];
    private int _start;
    private int _end;
    private bool _drained;
    private volatile bool _disposed;

    /// <summary>Connects and sends the request.</summary>
    /// <exception cref="SocketException">The port does not accept by the deadline.</exception>
    public DataClient(IPEndPoint outlet, byte[] request, Deadline deadline)
    {
        _socket = new Socket(outlet.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { Blocking = false, NoDelay = true };
        try
        {
            Connect(outlet, deadline);
            _socket.Send(request);
        }
        catch
        {
            _socket.Dispose();
            throw;
        }
    }

    public ReadOnlySpan<byte> Unread => _buffer.AsSpan(_start.._end);

    /// <summary>Whether the outlet has closed the connection in an orderly way.</summary>
    public bool Ended { get; private set; }

    /// <summary>Marks all but the last <paramref name="count"/> bytes as used.</summary>
    public void Keep(int count) => _start = _end - count;

    /// <summary>Adds to <see cref="Unread"/>. False if nothing came by the deadline, or the connection has <see cref="Ended"/>.</summary>
    public bool Receive(Deadline deadline, int limit)
    {
        MakeRoom(limit);

        // System calls are most of a reader's cost. After a read that emptied the socket, the next would only find it empty.
        // The default deadline asks only for what has come already.
        while (!Ended && (!_drained || (deadline != default && Wait(deadline))))
        {
            var length = _socket.Receive(_buffer.AsSpan(_end), SocketFlags.None, out var error);
            ObjectDisposedException.ThrowIf(_disposed, this);
            if (error == SocketError.Success)
            {
                _end += length;
                Ended = length == 0;
                _drained = _end < _buffer.Length;
                return !Ended;
            }

            if (error != SocketError.WouldBlock)
            {
                throw new LslException($"The connection broke ({error}).");
            }

            _drained = true;
        }

        return false;
    }

    public void Dispose()
    {
        _disposed = true;
        _socket.Dispose();
    }

    private bool Wait(Deadline deadline)
    {
        try
        {
            return _socket.Poll(deadline.LeftMicroseconds, SelectMode.SelectRead) || !deadline.Passed;
        }
        catch (SocketException)
        {
            // A failed wait shows in the next receive.
            return true;
        }
    }

    private void Connect(IPEndPoint outlet, Deadline deadline)
    {
        try
        {
            _socket.Connect(outlet);
        }
        catch (SocketException e) when (e.SocketErrorCode is SocketError.WouldBlock or SocketError.InProgress)
        {
            AwaitConnection(deadline);
        }
    }

    private void AwaitConnection(Deadline deadline)
    {
        // A wait can end early: by a signal on macOS, and by up to a timer tick on Windows.
        do
        {
            // Windows reports a refusal only in the error list.
            List<Socket> writable = [_socket], failed = [_socket];
            Sockets.Select(null, writable, failed, deadline);
            var error = (int)_socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error)!;
            if (error != 0 || (writable.Count == 0 && failed.Count > 0))
            {
                throw new SocketException(error != 0 ? error : (int)SocketError.ConnectionRefused);
            }

            if (writable.Count > 0)
            {
                return;
            }
        }
        while (!deadline.Passed);

        throw new SocketException((int)SocketError.TimedOut);
    }

    private void MakeRoom(int limit)
    {
        if (_start > 0)
        {
            Unread.CopyTo(_buffer);
            _end -= _start;
            _start = 0;
        }

        if (_end > limit)
        {
            throw new LslException($"The outlet sent more than the limit of {limit} bytes in one piece.");
        }

        if (_end == _buffer.Length)
        {
            Array.Resize(ref _buffer, Math.Min(2 * _end, limit + 1));
        }
    }
}

using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>
/// The one thread of a managed back end. It serves queries, handshakes, backlogs and clock probes for any number of
/// streams, sleeps when there is nothing to do, and does not depend on a thread pool that its host may have filled.
/// </summary>
internal sealed class SocketLoop : IDisposable
{
    private readonly Socket _wakeup = Sockets.Udp(AddressFamily.InterNetwork);
    private readonly ConcurrentQueue<Task> _work = new();
    private readonly Lock _queueing = new();
    private readonly Thread _thread;
    private bool _disposed;

    // Owned by the loop's thread.
    private readonly Dictionary<Socket, SocketWatcher> _watchers = [];
    private readonly List<Socket> _readable = [];
    private readonly List<Socket> _writable = [];
    private readonly List<SocketWatcher> _due = [];
    private bool _running = true;

    public SocketLoop()
    {
        try
        {
            _wakeup.Bind(new IPEndPoint(IPAddress.Loopback, 0));
            _wakeup.Connect(_wakeup.LocalEndPoint!);
        }
        catch (SocketException e)
        {
            _wakeup.Dispose();
            throw new LslException($"LSL needs the loopback interface, which cannot be used: {e.Message}", e);
        }

        _thread = new Thread(Run) { Name = "LSL", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Room for whatever a watcher is receiving at the moment.</summary>
    public byte[] Buffer { get; } = new byte[LslLimits.DatagramBytes];

    /// <summary>Serves the watcher until it closes. For the loop's thread only.</summary>
    public T Add<T>(T watcher)
        where T : SocketWatcher
    {
        _watchers.Add(watcher.Socket, watcher);
        return watcher;
    }

    /// <summary>
    /// Runs the action on the loop's thread and waits for it; false if the loop has ended. Sockets must be closed this way:
    /// closing one that another thread waits on resets the connection, and loses what is unsent.
    /// </summary>
    public bool Invoke(Action action)
    {
        var task = new Task(action, TaskCreationOptions.DenyChildAttach);
        lock (_queueing)
        {
            if (_disposed)
            {
                return false;
            }

            _work.Enqueue(task);
            Wake();
        }

        task.GetAwaiter().GetResult();
        return true;
    }

    /// <summary>Makes the loop ask its watchers again what they wait for.</summary>
    public void Wake() => _wakeup.Send([0], SocketFlags.None, out _);

    public void Dispose()
    {
        lock (_queueing)
        {
            if (_disposed)
            {
                return;
            }

            _disposed = true;
            _work.Enqueue(new Task(() => _running = false));
            Wake();
        }

        _thread.Join();
        _wakeup.Dispose();
    }

    private static void Dispatch(SocketWatcher watcher, Action<SocketWatcher> step)
    {
        try
        {
            if (!watcher.Closed)
            {
                step(watcher);
            }
        }
        catch (Exception e) when (e is SocketException or LslException)
        {
            // One peer's fault costs that peer's connection, and nothing else.
            watcher.Close();
        }
    }

    private void Run()
    {
        while (_running)
        {
            Wait();
            foreach (var socket in _readable)
            {
                if (socket == _wakeup)
                {
                    _wakeup.Receive(Buffer, SocketFlags.None, out _);
                }
                else
                {
                    Dispatch(_watchers[socket], static w => w.OnReadable());
                }
            }

            foreach (var socket in _writable)
            {
                Dispatch(_watchers[socket], static w => w.OnWritable());
            }

            _due.ForEach(static watcher => Dispatch(watcher, static w => w.OnDue()));
            while (_work.TryDequeue(out var task))
            {
                task.RunSynchronously(TaskScheduler.Default);
            }
        }

        foreach (var watcher in _watchers.Values)
        {
            Dispatch(watcher, static w => w.Close());
        }
    }

    private void Wait()
    {
        _readable.Clear();
        _writable.Clear();
        _due.Clear();
        _readable.Add(_wakeup);
        var now = Deadline.Now;
        var next = Deadline.Never;
        foreach (var (socket, watcher) in _watchers)
        {
            if (watcher.Closed)
            {
                _watchers.Remove(socket);
                continue;
            }

            next = next.OrSooner(watcher.Due);
            if (watcher.Due.At <= now)
            {
                _due.Add(watcher);
            }
            else if (watcher.WantsRead)
            {
                _readable.Add(socket);
            }

            if (watcher.WantsWrite)
            {
                _writable.Add(socket);
            }
        }

        Sockets.Select(_readable, _writable, null, next);
    }
}

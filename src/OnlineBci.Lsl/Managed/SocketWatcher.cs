using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>A non-blocking socket that the <see cref="SocketLoop"/> serves. The loop's thread calls every member.</summary>
internal abstract class SocketWatcher(Socket socket, Deadline? due = null)
{
    public Socket Socket { get; } = socket;

    public bool Closed { get; private set; }

    public Deadline Due { get; protected set; } = due ?? Deadline.Never;

    public virtual bool WantsRead => true;

    public virtual bool WantsWrite => false;

    public abstract void OnReadable();

    public virtual void OnWritable()
    {
    }

    public virtual void OnDue() => Due = Deadline.Never;

    public virtual void Close()
    {
        Closed = true;
        Socket.Dispose();
    }
}

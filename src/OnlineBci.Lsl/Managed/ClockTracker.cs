using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>Measures an outlet's clock against ours in waves of probes. In each wave the quickest round trip wins.</summary>
internal sealed class ClockTracker : SocketWatcher
{
    private const int ProbesPerWave = 8;
    private const double WaveSeconds = 5, ReplySeconds = 0.25;

    /// <summary>The error is at most half the round trip, so one this quick ends the wave.</summary>
    private const double QuickRoundTrip = 200e-6;

    private readonly IPEndPoint _service;
    private readonly byte[] _buffer = new byte[TimeProbe.MaxBytes + 1];
    private int _wave = Random.Shared.Next();
    private int _probes;
    private (double Offset, double RoundTrip)? _best;
    private bool _firstWave = true;
    private double _offset = double.NaN;

    public ClockTracker(IPEndPoint service)
        : base(Sockets.Udp(service.AddressFamily), due: default(Deadline))
    {
        // Not connected, since a host with several addresses may reply from another.
        _service = service;
        var local = IPAddress.IsLoopback(service.Address) && service.AddressFamily == AddressFamily.InterNetwork;
        Sockets.Try(() => Socket.Bind(new IPEndPoint(local ? IPAddress.Loopback : Sockets.Any(service.AddressFamily), 0)));
    }

    /// <summary>For any thread.</summary>
    public double? Offset => Volatile.Read(ref _offset) is var value && double.IsNaN(value) ? null : value;

    public override void OnReadable()
    {
        var length = Socket.Receive(_buffer, SocketFlags.None, out _);
        var arrived = Deadline.Now;
        if (TimeProbe.ReadReply(_buffer.AsSpan(0, Math.Max(length, 0)), arrived) is not { } reply || reply.Wave != _wave)
        {
            return;
        }

        if (_best is null || reply.RoundTrip < _best.Value.RoundTrip)
        {
            _best = (reply.Offset, reply.RoundTrip);
            if (_firstWave)
            {
                Volatile.Write(ref _offset, reply.Offset);
            }
        }

        OnDue();
    }

    public override void OnDue()
    {
        if (_probes < ProbesPerWave && _best is not { RoundTrip: < QuickRoundTrip })
        {
            _probes++;
            Due = Deadline.After(ReplySeconds);
            Socket.TrySend(new TimeProbe(_wave, Deadline.Now).ToBytes(), _service);
            return;
        }

        // A wave without replies leaves the old value.
        if (_best is { } result)
        {
            Volatile.Write(ref _offset, result.Offset);
            _firstWave = false;
        }

        _wave++;
        _probes = 0;
        _best = null;
        Due = Deadline.After(WaveSeconds);
    }
}

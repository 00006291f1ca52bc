using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Text;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>Sends each row as one OSC message over UDP. A row that cannot leave at once is dropped.</summary>
internal sealed class OscSink(IPEndPoint target, string output, ILogger log) : ISessionSink, IDisposable
{
    private readonly Socket _socket = new(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
    private readonly byte[] _message =
    [
        .. Padded($"/{string.Concat(output.Select(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '.' ? c : '_'))}/decision"),
        .. Padded($",{new string('f', DecisionColumns.Names.Count)}"),
        .. new byte[sizeof(float) * DecisionColumns.Names.Count],
    ];

    private bool _failing;

    /// <summary>Where HOST:PORT points. A name is looked up now and never again, since that can block.</summary>
    public static IPEndPoint Target(string text)
    {
        if (!Uri.TryCreate($"osc://{text.Trim()}", UriKind.Absolute, out var uri)
            || uri is not { Host: not "", Port: > 0, PathAndQuery: "/", Fragment: "", UserInfo: "" })
        {
            throw new InputException($"OSC cannot go to '{text}'. Give --osc a host and a port, as in 127.0.0.1:9000.");
        }

        try
        {
            // Most OSC programs listen on IPv4 only.
            var addresses = Dns.GetHostAddresses(uri.IdnHost).OrderBy(found => found.AddressFamily != AddressFamily.InterNetwork);
            return new(addresses.First(), uri.Port);
        }
        catch (Exception e) when (e is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"OSC cannot go to '{text}': there is no such host. Give --osc the receiver's IP address.", e);
        }
    }

    public void Write(SessionEvent e)
    {
        if (e is not Decided(var decision, _))
        {
            return;
        }

        var values = DecisionColumns.Of(decision);
        for (var i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteSingleBigEndian(_message.AsSpan(^(sizeof(float) * (values.Length - i))), values[i]);
        }

        try
        {
            _socket.SendTo(_message, target);
            _failing = false;
        }
        catch (SocketException failure)
        {
            if (!Interlocked.Exchange(ref _failing, true))
            {
                log.OscFailed(target, failure.Message);
            }
        }
    }

    public void Dispose()
    {
        // An app that outlives the service must not be left with "imagery" as its last word.
        Write(new Decided(Decision.None(0, Quality.NoSignal, 0), 0));
        _socket.Dispose();
    }

    // An OSC string ends with one to four zeros, at a multiple of four bytes.
    private static byte[] Padded(string text) => [.. Encoding.ASCII.GetBytes(text), .. new byte[4 - (text.Length % 4)]];
}

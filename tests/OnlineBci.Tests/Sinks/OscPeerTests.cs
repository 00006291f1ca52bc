using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core.Detection;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Tests.Sinks;

public sealed class OscPeerTests
{
    [Fact]
    public async Task Liblo_reads_a_row()
    {
        var program = Shared.RequireProgram("oscdump");
        IPEndPoint target;
        using (var free = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0)))
        {
            target = (IPEndPoint)free.Client.LocalEndPoint!;
        }

        using var dump = Process.Start(new ProcessStartInfo(program, ["-L", $"{target.Port}"]) { RedirectStandardOutput = true })!;
        try
        {
            var line = dump.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken).AsTask();
            using var sink = new OscSink(target, "Left booth", NullLogger.Instance);
            Wait.Until(
                () =>
                {
                    sink.Write(new Decided(new(0, true, 0.75, 1.5, -2, 0.25, Quality.Repaired, 4), 0));
                    return line.IsCompleted;
                },
                () => "oscdump printed nothing.");

            Assert.EndsWith(
                " /Left_booth/decision fffffff 1.000000 0.750000 1.500000 -2.000000 0.250000 1.000000 4.000000",
                await line);
        }
        finally
        {
            dump.Kill();
        }
    }
}

namespace OnlineBci.Lsl.Managed;

/// <summary>Encodes each push once and writes it to every reader's socket from the pushing thread.</summary>
internal sealed class ManagedOutlet(DataServer server, SocketLoop loop) : Outlet(server.Info, static () => Deadline.Now)
{
    /// <summary>A large push goes out in pieces of about this size, so that the encoder's buffer stays small.</summary>
    private const int PieceBytes = 64 << 10;

    private readonly FeedEncoder _current = new(server.Info, legacy: false);
    private readonly FeedEncoder _legacy = new(server.Info, legacy: true);

    public override bool HasReaders => server.Readers.Length > 0;

    protected override bool HasBacklog => server.Readers.Any(reader => reader.WantsWrite);

    protected override void Send(ReadOnlySpan<byte> values, ReadOnlySpan<double> stamps) => Send(values, [], stamps);

    protected override void Send(ReadOnlySpan<string> sample, double stamp) => Send([], sample, [stamp]);

    protected override void Close() => loop.Invoke(server.Close);

    private void Send(ReadOnlySpan<byte> numbers, ReadOnlySpan<string> texts, ReadOnlySpan<double> stamps)
    {
        var readers = server.Readers;
        foreach (var old in (ReadOnlySpan<bool>)[false, true])
        {
            if (!Array.Exists(readers, old ? static r => r.Legacy : static r => !r.Legacy))
            {
                continue;
            }

            var encoder = old ? _legacy : _current;
            var first = 0;
            for (var s = 0; s < stamps.Length; s++)
            {
                encoder.Write(numbers.Slice(s * SampleBytes, SampleBytes), texts, stamps[s]);

                // Protocol 1.00 samples differ in size, so each is a piece of its own.
                if (old || s == stamps.Length - 1 || encoder.Written.Length >= PieceBytes)
                {
                    Offer(readers, old, encoder.Written, encoder.Written.Length / (s + 1 - first));
                    encoder.Clear();
                    first = s + 1;
                }
            }
        }
    }

    private static void Offer(DataConnection[] readers, bool legacy, ReadOnlySpan<byte> samples, int sampleBytes)
    {
        byte[]? copy = null;
        foreach (var reader in readers)
        {
            if (reader.Legacy == legacy)
            {
                reader.Offer(samples, sampleBytes, ref copy);
            }
        }
    }
}

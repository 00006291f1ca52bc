namespace OnlineBci.Lsl.Managed;

/// <summary>What a connection to an outlet's data port asks for.</summary>
internal abstract record DataRequest
{
    /// <summary>Null while the request is incomplete.</summary>
    /// <exception cref="LslException">It is no LSL request.</exception>
    public static DataRequest? Parse(ReadOnlySpan<byte> input)
    {
        const string FeedPrefix = "LSL:streamfeed/";
        switch (HeaderBlock.ReadLine(ref input))
        {
            case null:
                return null;
            case "LSL:fullinfo":
                return new FullInfo();
            case "LSL:shortinfo":
                return HeaderBlock.ReadLine(ref input) is { } predicate ? new ShortInfo(predicate) : null;
            case "LSL:streamfeed":
                return HeaderBlock.ReadLine(ref input) is not { } sizes ? null
                    : new Feed(Protocol.Legacy, "", HeaderBlock.Number(sizes.Split(' ')[0]));
            case var line when line.StartsWith(FeedPrefix, StringComparison.Ordinal):
                var words = line[FeedPrefix.Length..].Split(' ', 2, StringSplitOptions.TrimEntries);
                var version = HeaderBlock.Number(words[0]);
                return HeaderBlock.Read(ref input) is not { } headers ? null
                    : new Feed(version, words.ElementAtOrDefault(1) ?? "", headers.Number("Max-Buffer-Length", 0))
                    {
                        HasHeaders = true,
                        Legacy = Math.Min(version, headers.Number("Protocol-Version", version)) < Protocol.Current
                            || headers.Number("Has-IEEE754-Floats", 1) == 0,
                        ValueBytes = headers.Number("Value-Size", 0),
                    };
            default:
                throw new LslException("The request is not LSL.");
        }
    }

    internal sealed record FullInfo : DataRequest;

    internal sealed record ShortInfo(string Predicate) : DataRequest;

    internal sealed record Feed(int Version, string Uid, int MaxBuffer) : DataRequest
    {
        public bool HasHeaders { get; init; }

        /// <summary>Whether the reader needs protocol 1.00.</summary>
        public bool Legacy { get; init; } = true;

        /// <summary>The size that the reader expects of a value; 0 if it does not say.</summary>
        public int ValueBytes { get; init; }
    }
}

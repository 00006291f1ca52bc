namespace OnlineBci.Lsl.Managed;

/// <summary>The numbers by which the two ends of a feed name versions, byte orders and kinds of sample.</summary>
internal static class Protocol
{
    /// <summary>The versions 1.00, 1.10 and 2.00.</summary>
    public const int Legacy = 100, Current = 110, NextMajor = 200;

    public const int LittleEndian = 1234, BigEndian = 4321;

    /// <summary>A sample's first byte: its stamp is one period after the last, or follows.</summary>
    public const byte DeducedTag = 1, StampedTag = 2;

    /// <summary>What a feed of protocol 1.00 starts with, before the stream's description.</summary>
    public static ReadOnlySpan<byte> ArchiveHeader => [0x7f, 1, 9];
}

namespace OnlineBci.Recordings.Eeglab;

/// <summary>The start of a MAT-file of version 5 or later: free text, then the version and the byte order.</summary>
internal sealed record MatHeader(bool IsHdf5, bool BigEndian)
{
    public const int Bytes = 128;
    private const int VersionOffset = 124;

    public static bool IsIn(ReadOnlySpan<byte> start) =>
        start.StartsWith("MATLAB 5.0 MAT"u8) || start.StartsWith("MATLAB 7.3 MAT"u8) || Read(start) is not null;

    public static MatHeader? Read(ReadOnlySpan<byte> start) => start.Length < Bytes ? null : start[VersionOffset..Bytes] switch
    {
        [0, var version and (1 or 2), (byte)'I', (byte)'M'] => new(IsHdf5: version == 2, BigEndian: false),
        [var version and (1 or 2), 0, (byte)'M', (byte)'I'] => new(IsHdf5: version == 2, BigEndian: true),
        _ => null,
    };
}

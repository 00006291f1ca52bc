namespace OnlineBci.Recordings.Eeglab;

/// <summary>Tells compressed recordings from files that were made to unpack without end.</summary>
internal static class Inflation
{
    private const long FreeBytes = 1 << 25;

    // EEG shrinks to about half, and a run of one value to a thousandth.
    private const int MaxRatio = 400;

    public static void RequirePlausible(RecordingFile file, double unpacked, long packed)
    {
        if (unpacked > FreeBytes + (MaxRatio * packed))
        {
            throw file.Damaged($"it unpacks to more than {MaxRatio} times its size, which no recording does");
        }
    }
}

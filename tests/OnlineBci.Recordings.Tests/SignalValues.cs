namespace OnlineBci.Recordings.Tests;

/// <summary>All the values of a signal, one sample after another.</summary>
internal static class SignalValues
{
    public static double[] Values(RecordedSignal signal) => [.. signal.Read().SelectMany(block => block.Values.ToArray())];

    /// <summary>Those of a recording's first signal.</summary>
    public static double[] Values(Recording recording) => Values(recording.Signals[0]);
}

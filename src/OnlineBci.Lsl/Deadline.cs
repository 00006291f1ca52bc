namespace OnlineBci.Lsl;

/// <summary>The end of a wait, on the steady clock that the managed back end also stamps with.</summary>
internal readonly record struct Deadline(double At)
{
    private const double LiblslForeverSeconds = 32e6;

    public static Deadline Never => new(double.PositiveInfinity);

    public static double Now => SteadyClock.Seconds;

    public bool Passed => Now >= At;

    /// <summary>Never negative, and at most liblsl's "forever".</summary>
    public TimeSpan Left => TimeSpan.FromSeconds(Math.Clamp(At - Now, 0, LiblslForeverSeconds));

    /// <summary>For a socket wait: in whole milliseconds, since less is rounded down to a busy loop, and short enough for an int.</summary>
    public int LeftMicroseconds => 1000 * (int)Math.Ceiling(Math.Min(Left.TotalMilliseconds, int.MaxValue / 1000));

    public static Deadline After(TimeSpan timeout) => timeout == Timeout.InfiniteTimeSpan ? Never : After(timeout.TotalSeconds);

    public static Deadline After(double seconds) => new(Now + seconds);

    public Deadline OrSooner(Deadline other) => At <= other.At ? this : other;
}

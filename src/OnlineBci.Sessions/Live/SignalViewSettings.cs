namespace OnlineBci.Sessions.Live;

/// <summary>What a screen shows of the EEG.</summary>
/// <param name="Channels">Positions in the stream, from 0. Those that it lacks are left out, since the stream may change.</param>
/// <param name="Seconds">The time across the screen.</param>
/// <param name="Columns">The pixels across the screen.</param>
/// <param name="HighPass">The cut-off in Hz, or 0 for none.</param>
/// <param name="Notch">The mains frequency in Hz, or 0 for none.</param>
[Experimental("OBCI001")]
public sealed record SignalViewSettings(IReadOnlyList<int> Channels, double Seconds, int Columns, double HighPass, double Notch)
{
    private const int MaxChannels = 256;
    private const int MaxSeconds = 30;
    private const int MinColumns = 50;
    private const int MaxColumns = 4096;
    private const double MinHighPass = 0.1;
    private const double MaxHighPass = 30;

    /// <summary>Everything that is out of range, each with its cure.</summary>
    public IEnumerable<string> Problems() => new[]
    {
        Channels.Count <= MaxChannels ? null : $"{Channels.Count} channels are asked for; choose at most {MaxChannels}.",
        Channels.All(channel => channel >= 0) && Channels.Distinct().Count() == Channels.Count
            ? null
            : "A channel is negative or given twice; give each position once, counted from 0.",
        Seconds is >= 1 and <= MaxSeconds ? null : $"The span is {Seconds} s; choose 1 to {MaxSeconds} s.",
        Columns is >= MinColumns and <= MaxColumns ? null : $"There are {Columns} columns; choose {MinColumns} to {MaxColumns}.",
        HighPass is 0 or (>= MinHighPass and <= MaxHighPass)
            ? null
            : $"The high-pass is at {HighPass} Hz; choose {MinHighPass} to {MaxHighPass} Hz, or 0 for none.",
        Notch is 0 or 50 or 60 ? null : $"The notch is at {Notch} Hz; choose 50 or 60 Hz, or 0 for none.",
    }.OfType<string>();
}

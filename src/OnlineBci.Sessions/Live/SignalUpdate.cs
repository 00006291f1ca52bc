namespace OnlineBci.Sessions.Live;

/// <summary>Something for a screen to draw. The names are those of the messages in docs/reference/api.md.</summary>
[Experimental("OBCI001")]
public abstract record SignalUpdate(string Type);

/// <summary>The screen starts afresh. All that follows has the <paramref name="Shown"/> channels, in that order.</summary>
internal sealed record StreamUpdate(IEnumerable<ChannelName> Channels, int[] Shown, double Rate, double UnitScale, string? Problem)
    : SignalUpdate("stream");

internal sealed record ChannelName(string Label, string Name, ChannelKind Kind);

/// <summary>For each channel, points in µV that are <paramref name="Step"/> seconds apart; null where the stream had no number.</summary>
internal sealed record TracesUpdate(double Time, double Step, bool AfterGap, float?[][] Values) : SignalUpdate("traces");

/// <summary>The least, median and greatest density among the channels at each frequency, in dB relative to 1 µV²/Hz.</summary>
internal sealed record SpectrumUpdate(IReadOnlyList<double> Frequencies, float[] Low, float[] Median, float[] High)
    : SignalUpdate("spectrum");

/// <summary>A span without decisions, or one in which the channels at the positions <paramref name="Repaired"/> were rebuilt.</summary>
internal sealed record FlagUpdate(double Start, double End, int Quality, int[] Repaired) : SignalUpdate("flag");

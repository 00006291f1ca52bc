using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>What screening made of a window.</summary>
internal enum WindowState
{
    WarmUp,
    Artifact,
    Repaired,
    Good,
}

/// <summary>The findings on one hop: all that the later stages need besides its samples.</summary>
/// <param name="Fresh">Whether it is the first since the start or a gap.</param>
/// <param name="State">Whether its window can be used.</param>
/// <param name="UnitScale">The guessed factor that its samples need on top of the declared unit.</param>
/// <param name="Bad">The channels to rebuild.</param>
/// <param name="Wild">The channels whose filters start afresh after it.</param>
internal readonly record struct Hop(bool Fresh, WindowState State, double UnitScale, ReadOnlyMemory<int> Bad, ReadOnlyMemory<int> Wild)
{
    public bool IsUsable => State >= WindowState.Repaired;

    /// <summary>A copy that outlives the next hop.</summary>
    public Hop Copy() => this with { Bad = Bad.ToArray(), Wild = Wild.ToArray() };
}

/// <summary>
/// From raw samples to screened windows. The Decoder and calibration both start here, and go on in a <see cref="FilterBank"/>.
/// </summary>
internal sealed class Preprocessor : IHopCounter
{
    private readonly WindowScreen _screen;
    private bool _fresh = true;

    public Preprocessor(Montage montage, SignalLayout layout, double windowSeconds, double hopSeconds)
    {
        SignalLimits.RequireRate(layout.Rate);
        Picks = montage.FindIn(layout);
        Windower = new Windower(layout, Picks, montage.Rate, windowSeconds, hopSeconds);
        _screen = new WindowScreen(montage.Limits, hopSeconds);
    }

    /// <summary>Where the montage's channels are in the signal.</summary>
    public int[] Picks { get; }

    public Windower Windower { get; }

    /// <summary>The last hop. It is valid until the next.</summary>
    public Hop Hop { get; private set; } = new() { UnitScale = 1 };

    public void Reset()
    {
        Windower.Reset();
        _screen.Reset();
        _fresh = true;
        Hop = new() { UnitScale = 1 };
    }

    public bool Push(ReadOnlySpan<double> sample)
    {
        if (!Windower.Push(sample))
        {
            return false;
        }

        var state = Windower.IsFull ? _screen.Inspect(Windower) : WindowState.WarmUp;
        Hop = new(_fresh, state, _screen.UnitScale, state == WindowState.Repaired ? _screen.Bad : default, _screen.Wild);
        _fresh = false;
        foreach (var channel in Hop.Wild.Span)
        {
            Windower.Restart(channel);
        }

        return true;
    }
}

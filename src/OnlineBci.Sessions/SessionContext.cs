namespace OnlineBci.Sessions;

/// <summary>What the parts of a live session share. Stamps are on the LSL clock; timers and file names go by the provider.</summary>
internal sealed record SessionContext(ILslBackend Lsl, TimeProvider Time, ILogger Log)
{
    public double Now => Lsl.Now;

    /// <summary>Calls an action once a period, never twice at once, until stopped.</summary>
    public async Task RepeatAsync(TimeSpan period, Action action, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(period, Time);
        using var ending = stop.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None).ConfigureAwait(false))
        {
            action();
        }
    }
}

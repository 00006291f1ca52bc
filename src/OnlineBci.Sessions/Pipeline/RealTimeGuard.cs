namespace OnlineBci.Sessions.Pipeline;

/// <summary>
/// Holds a pipeline to one fresh row a hop: it skips a backlog, and flags what is missing while no EEG gives a row.
/// It is told the time and owns no thread, so it behaves the same in a test.
/// </summary>
internal sealed class RealTimeGuard(DecisionPipeline pipeline)
{
    // Some amplifiers send a whole second at once, so a shorter silence proves nothing.
    private const double StallSeconds = 1.2;

    // Feedback this late is worse than none. Skipping then ends with the first chunk that is fresh.
    private const double StaleSeconds = 3;
    private const double FreshSeconds = 0.25;

    private bool _skipping;
    private double _sampleAt = double.NegativeInfinity;
    private double _rowAt = double.NegativeInfinity;

    public void Handle(SessionEvent input, double now)
    {
        if (input is SampleChunk chunk)
        {
            var late = chunk.IsSkipped || now - chunk.ArrivedAt > (_skipping ? FreshSeconds : StaleSeconds);
            if (late && !_skipping)
            {
                pipeline.Handle(new Overloaded());
            }

            _skipping = late;
            _sampleAt = now;
            input = late ? chunk with { IsSkipped = true } : chunk;
        }
        else if (input is SamplesHeld)
        {
            _sampleAt = now;
        }
        else if (input is StreamOpened or StreamClosed)
        {
            _sampleAt = double.NegativeInfinity;
        }

        var rows = pipeline.Rows;
        pipeline.Handle(input);
        _rowAt = pipeline.Rows > rows ? now : _rowAt;
    }

    /// <summary>Sends a flagged row if one is due, and returns the time at which to ask again.</summary>
    public double Tick(double now)
    {
        var hop = pipeline.Models.HopSeconds;
        var missing = (now >= _sampleAt + StallSeconds ? Quality.NoSignal : 0)
            | (pipeline.Models is { Model: null } or { Misfit: not null } ? Quality.NoModel : 0);

        // EEG may flow and still give no row: when gap follows gap, no hop is ever complete.
        var due = _rowAt + (missing != Quality.Good ? hop : hop + StallSeconds);
        if (now < due)
        {
            return missing != Quality.Good ? due : Math.Min(due, _sampleAt + StallSeconds);
        }

        pipeline.Flag(missing != Quality.Good ? missing : Quality.Gap, now);
        _rowAt = now - due < hop ? due : now;
        return _rowAt + hop;
    }
}

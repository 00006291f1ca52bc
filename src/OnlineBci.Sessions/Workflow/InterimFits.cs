using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Sessions.Workflow;

/// <summary>Calibrates on a run so far every few trials, one fit at a time, only to show its accuracy. No model is kept.</summary>
internal sealed class InterimFits(ILogger log) : IDisposable
{
    // Each fit takes longer than the last and tells less, so they grow rarer.
    private const int LeastStep = 3;
    private const double Growth = 1.2;

    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _ended = new();
    private Task _fitting = Task.CompletedTask;
    private int _trialsOnDisk;

    // Written by the fit's thread.
    private volatile RunAccuracy _accuracy = new([]);
    private volatile int _dueAt = Paradigm.MinTrials;

    public RunAccuracy Accuracy => _accuracy;

    /// <summary>Starts a fit on its own thread if one is due at so many trials of each state. Call it about once a second.</summary>
    public void Poll(int trials, Func<CancellationToken, HeldOutFigures> fit)
    {
        lock (_gate)
        {
            // A trial that has only just ended is still on its way to the file.
            var written = _trialsOnDisk;
            _trialsOnDisk = trials;
            if (written >= _dueAt && _fitting.IsCompleted && !_ended.IsCancellationRequested)
            {
                var ended = _ended.Token;
                _fitting = DedicatedThread.RunAtLowPriority("interim fit", () => Fit(written, fit, ended));
            }
        }
    }

    /// <summary>Cancels the fit, and starts no more. It does not wait.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            if (!_ended.IsCancellationRequested)
            {
                _ended.Cancel();
                _fitting.ContinueWith(_ => _ended.Dispose(), TaskScheduler.Default);
            }
        }
    }

    private void Fit(int trials, Func<CancellationToken, HeldOutFigures> fit, CancellationToken ended)
    {
        _dueAt = Math.Max(trials + LeastStep, (int)(trials * Growth));
        try
        {
            var figures = fit(ended);
            var usable = Math.Min(figures.ImageryTrials, figures.RestTrials);

            // A fit that gained no usable trial is no second opinion.
            _accuracy = new([.. _accuracy.Points.Where(point => point.Trials < usable), new(usable, figures)]);
        }
        catch (OperationCanceledException)
        {
            // The run has ended, and its own fit follows.
        }
        catch (InputException e)
        {
            _accuracy = _accuracy with { Problem = e.Message };
        }
        catch (Exception e)
        {
            log.FitFault(e);
            _accuracy = _accuracy with { Problem = "The fit failed through a fault in OnlineBci. The run goes on; see the log." };
        }
    }
}

using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Training;
using OnlineBci.Sessions.Live;

namespace OnlineBci.Sessions.Workflow;

/// <summary>How a service calibrates.</summary>
/// <param name="Data">Where runs, models and reports go.</param>
/// <param name="Calibration">How models are fitted.</param>
/// <param name="WriteReport">Saves the report of a fit on some runs at a path, and returns where the operator finds it.</param>
/// <param name="AtStart">The cues on which each session calibrates from its start, if any.</param>
[Experimental("OBCI001")]
public sealed record WorkflowOptions(
    DataFolder Data, DecoderSettings Calibration, Func<Calibration, IReadOnlyList<EegRun>, string, string> WriteReport,
    LabProtocol? AtStart)
{
    /// <summary>
    /// The cues from which each session adapts its model, if any. One that has a model then does not calibrate at its start.
    /// </summary>
    public Paradigm? Adapt { get; init; }
}

/// <summary>The sessions of one service: one for each amplifier, each with its workflow.</summary>
[Experimental("OBCI001")]
public sealed class SessionGroup(
    IReadOnlyList<AmplifierSettings> amplifiers, WorkflowOptions options, ILslBackend lsl, TimeProvider time, ILogger log) : IDisposable
{
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PollTime = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private Task[] _background = [];

    /// <summary>In the order of the settings. Where there are several, files and log entries bear the name of the output.</summary>
    public IReadOnlyList<SessionWorkflow> All { get; } =
    [
        .. amplifiers.Select(settings => amplifiers.Count == 1
            ? new SessionWorkflow(new(settings, lsl, time, log, options.Calibration.HopSeconds), options, "")
            : new(
                new(settings, lsl, time, new NamedLog(log, settings.Output), options.Calibration.HopSeconds),
                options,
                DataFolder.SafeName(settings.Output))),
    ];

    /// <summary>Starts every session.</summary>
    public void Start()
    {
        log.Started(lsl.Name);
        foreach (var workflow in All)
        {
            workflow.Session.Start();
        }

        _background =
        [
            DedicatedThread.Run("name check", WarnOfTakenNames),
            .. All.Select(workflow => workflow.Session.Context.RepeatAsync(PollTime, workflow.Poll, _stop.Token)),
        ];
    }

    /// <summary>Ends every session, and returns once all files are whole.</summary>
    public void Dispose()
    {
        if (!_stop.IsCancellationRequested)
        {
            _stop.Cancel();

            // Side by side, since each outlet gives its readers a moment to take the last row.
            Task.WaitAll([.. _background, .. All.Select(workflow => DedicatedThread.Run("closing", workflow.Close))]);
            _stop.Dispose();
            log.Stopped();
        }
    }

    private void WarnOfTakenNames()
    {
        try
        {
            // One search serves all amplifiers; a query that named hundreds would not fit its datagram.
            var visible = lsl.Resolve("", 0, SearchTime, _stop.Token);
            foreach (var ours in All.Select(workflow => workflow.Session.Output))
            {
                if (visible.FirstOrDefault(stream => stream.Name == ours.Name && stream.Uid != ours.Uid) is { } other)
                {
                    log.OutputTaken(ours.Name, other.Hostname);
                }
            }
        }
        catch (Exception e) when (e is LslException or OperationCanceledException)
        {
            // The search for EEG reports a network that cannot be searched.
        }
    }
}

using OnlineBci.Core.Paradigms;
using OnlineBci.Sessions.Workflow;

namespace OnlineBci.Settings;

/// <summary>How a calibration run goes. The defaults are the paper's.</summary>
internal sealed record ProtocolSettings
{
    /// <summary>Trials of each state.</summary>
    public int Trials { get; init; } = 20;

    /// <summary>By default 5 s on the page, and 4 s for a lab's own cues that have no duration.</summary>
    public double? TrialSeconds { get; init; }

    public double PauseSeconds { get; init; } = 2;

    /// <summary>How long the page records rest before a calibration: once with open eyes, once with closed. 0 for not at all.</summary>
    public double BaselineSeconds { get; init; } = 30;

    /// <summary>A lab's own cues for imagery. With <see cref="Rest"/>, the service calibrates on them from its start.</summary>
    public string? Mi { get; init; }

    public string? Rest { get; init; }

    /// <summary>Where a trial on a lab's own cues lies, as <c>START,END</c> in seconds after its cue.</summary>
    public string? Interval { get; init; }

    public double GuidedTrialSeconds => TrialSeconds ?? 5;

    /// <summary>The lab's own cues, if both are named.</summary>
    public LabProtocol? ToLabProtocol() => string.IsNullOrWhiteSpace(Mi) || string.IsNullOrWhiteSpace(Rest)
        ? null
        : new(Timed(new([Mi], [Rest])), Trials);

    /// <summary>Some cues, with the trial's length and interval that are set here.</summary>
    public Paradigm Timed(Paradigm cues) => cues with
    {
        TrialSeconds = TrialSeconds ?? cues.TrialSeconds,
        Interval = TrialInterval.Parse(Interval ?? "") ?? (TrialSeconds is null ? cues.Interval : null),
    };

    public IEnumerable<string> Problems()
    {
        if (Trials is < 5 or > 1000)
        {
            yield return $"The protocol has {Trials} trials of each state; choose 5 to 1000.";
        }

        // Wherever the hops fall, 2 s hold one window after the reaction time.
        if (TrialSeconds is not (null or (>= 2 and <= 60)) || PauseSeconds is not (>= 0 and <= 60))
        {
            yield return $"The protocol has trials of {GuidedTrialSeconds} s and pauses of {PauseSeconds} s; "
                + "choose 2 to 60 s, and 0 to 60 s.";
        }

        if (BaselineSeconds is not (0 or (>= 5 and <= 60)))
        {
            yield return $"The protocol has baselines of {BaselineSeconds} s; choose 5 to 60 s, or 0 for none.";
        }

        if (!string.IsNullOrWhiteSpace(Interval) && TrialInterval.Parse(Interval) is null)
        {
            yield return $"The protocol's interval is '{Interval}'; {TrialInterval.Advice}";
        }

        if (string.IsNullOrWhiteSpace(Mi) != string.IsNullOrWhiteSpace(Rest))
        {
            yield return "Calibration needs the cues of both states. Give both mi and rest.";
        }
    }
}

using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Gdf;

/// <summary>Turns the code 1023 into a bad span over its whole trial, whose class cue may come seconds before or after it.</summary>
internal static class RejectedTrials
{
    public const string Label = "BAD_rejected";

    private const int TrialStart = 768, TrialEnd = 800, Rejected = 1023;

    // A marker this little before a trial's start is meant for that trial.
    private const double SlackSeconds = 0.1;

    // For a class cue with no duration in a file that does not mark its trials.
    private const double UsualTrialSeconds = 4;

    /// <summary>The spans, given the events in order of time and the end of the recording.</summary>
    public static IEnumerable<Cue> In(GdfEvent[] events, double end)
    {
        var starts = Array.FindAll(events, one => one.Code == TrialStart);
        var ends = Array.FindAll(events, one => one.Code == TrialEnd);
        var classes = Array.FindAll(events, one => IsClass(one.Code));
        return events.Where(one => one.Code == Rejected).Select(SpanOf).Distinct();

        Cue SpanOf(GdfEvent marker)
        {
            var next = FirstFrom(starts, marker.Time + SlackSeconds);
            if (next > 0)
            {
                var trial = starts[next - 1];
                var cueTime = TimeAt(classes, FirstFrom(classes, trial.Time));

                // A stated end counts only after the class cue: some writers give the start the duration of one sample.
                var stated = trial.Time + trial.Duration > cueTime + SlackSeconds ? trial.Time + trial.Duration : end;
                var marked = TimeAt(ends, FirstFrom(ends, cueTime + SlackSeconds));
                return Span(trial.Time, Math.Min(TimeAt(starts, next), Math.Min(stated, marked)));
            }

            // With no trial start before it, the marker is meant for the class cue that it interrupts, or else for the next one.
            var index = FirstFrom(classes, marker.Time - SlackSeconds);
            index -= index > 0 && marker.Time + SlackSeconds < classes[index - 1].Time + classes[index - 1].Duration ? 1 : 0;
            if (index == classes.Length)
            {
                return Span(marker.Time, marker.Time + marker.Duration);
            }

            var cue = classes[index];
            return Span(cue.Time, Math.Min(cue.Time + Math.Max(cue.Duration, UsualTrialSeconds), TimeAt(classes, index + 1)));
        }

        double TimeAt(GdfEvent[] some, int index) => index < some.Length ? some[index].Time : end;
    }

    // The codes of classes 1 to 12, and of an unknown class.
    private static bool IsClass(int code) => code is (>= 769 and <= 780) or 783;

    private static Cue Span(double start, double end) => new(start, Label, Math.Max(0, end - start));

    /// <summary>The index of the first event at or after a time; the count if there is none.</summary>
    private static int FirstFrom(GdfEvent[] events, double time) => ~events.AsSpan().BinarySearch(new JustBefore(time));

    private readonly record struct JustBefore(double Time) : IComparable<GdfEvent>
    {
        public int CompareTo(GdfEvent other) => Time <= other.Time ? -1 : 1;
    }
}

using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>Logs cues, but not so many that other messages drown: a trigger line may carry a counter or noise.</summary>
internal sealed class CueLog(SessionContext context) : ISessionSink
{
    private const int MostCues = 100;
    private const int PeriodSeconds = 10;
    private const int LongestLabel = 200;

    private double _periodEnd = double.NegativeInfinity;
    private long _cues;

    public void Write(SessionEvent e)
    {
        if (e is not CueReceived(var cue, _))
        {
            return;
        }

        if (context.Now >= _periodEnd)
        {
            _periodEnd = context.Now + PeriodSeconds;
            _cues = 0;
        }

        if (++_cues <= MostCues)
        {
            context.Log.Cue(cue.Label.Length > LongestLabel ? $"{cue.Label[..LongestLabel]}…" : cue.Label);
        }
        else if (_cues == MostCues + 1)
        {
            context.Log.TooManyCues(MostCues, PeriodSeconds);
        }
    }
}

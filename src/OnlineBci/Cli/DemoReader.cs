using OnlineBci.Core.Detection;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Simulation;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Cli;

/// <summary>Reads decisions and cues as any feedback app would, and prints them side by side.</summary>
internal sealed class DemoReader(ILslBackend lsl, StreamInfo decisionStream, StreamInfo cueStream, double windowSeconds) : IDisposable
{
    private const int BarLength = 20;
    private const int MostRowsInTenths = 2;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly IInlet _decisions = Connect(lsl, decisionStream);
    private readonly IInlet _cues = Connect(lsl, cueStream);
    private Epoch? _trial;
    private double? _origin;
    private int _right;
    private int _counted;

    public void Watch(CancellationToken stop)
    {
        var row = new float[DecisionColumns.Names.Count];
        var stamp = new double[1];
        while (!stop.IsCancellationRequested)
        {
            if (_decisions.Pull<float>(row, stamp, TimeSpan.FromSeconds(0.1)) == 1
                && DecisionColumns.Read(row) is { IsDecided: true } decision)
            {
                Show(decision, stamp[0]);
            }
        }

        Terminal.Say(_counted == 0
            ? "No window lay inside a trial. Run for longer to see a score."
            : $"{_right} of the {_counted} windows inside trials were right ({100.0 * _right / _counted:0}%), on a simulated signal.");
    }

    public void Dispose()
    {
        _decisions.Dispose();
        _cues.Dispose();
    }

    private static IInlet Connect(ILslBackend lsl, StreamInfo stream) =>
        lsl.Resolve(StreamQuery.Equal("uid", stream.Uid), 1, Patience) is [var found, ..]
            ? lsl.Connect(found, Patience)
            : throw new LslException(
                $"The demo cannot see its own stream '{stream.Name}'. Let the firewall pass UDP and TCP on 127.0.0.1.");

    private void Show(Decision decision, double stamp)
    {
        var label = new string[1];
        var onset = new double[1];
        while (_cues.Pull(label, onset, TimeSpan.Zero) == 1)
        {
            var state = label[0] == GuidedCues.Imagery ? MentalState.Imagery : MentalState.Rest;
            _trial = new Epoch(0, onset[0], onset[0] + SimulatedSession.TrialSeconds, state);
        }

        if (_origin is null)
        {
            _origin = stamp - windowSeconds;
            Terminal.Say($"{"time",8}  {"truth",-8} {"decision",-8} probability of imagery");
        }

        // A window that straddles a cue holds both states, so it is shown but not scored.
        var scored = _trial?.Holds(stamp - windowSeconds, stamp) ?? false;
        var right = decision.Imagery == (_trial?.State == MentalState.Imagery);
        _counted += scored ? 1 : 0;
        _right += scored && right ? 1 : 0;
        var truth = _trial is null || stamp < _trial.Start || stamp > _trial.End ? "-" : NameOf(_trial.State == MentalState.Imagery);
        var bar = new string('█', (int)Math.Round(decision.Probability * BarLength)).PadRight(BarLength, '·');
        var time = decisionStream.Rate > MostRowsInTenths ? $"{stamp - _origin:0.00}" : $"{stamp - _origin:0.0}";
        var row = $"{time,6} s  {truth,-8} {NameOf(decision.Imagery),-8} {bar} {decision.Probability:0.00}";
        Terminal.Say(scored ? $"{row}  {(right ? "right" : "wrong")}" : row);
    }

    private static string NameOf(bool imagery) => imagery ? "imagery" : "rest";
}

using OnlineBci.Api;
using OnlineBci.Capture;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Lsl;
using OnlineBci.Playback;
using OnlineBci.Recordings.Files;
using OnlineBci.Service;

namespace OnlineBci.Dashboard;

/// <summary>What an operator does at one amplifier: record a run, fit a model, put it in use. One run and one fit at a time.</summary>
internal sealed class Booth(Amplifier amplifier, ILslBackend lsl, DataFolder data, DecoderSettings settings, string fileTag) : IDisposable
{
    // A cue is sent as soon as it is drawn. A stamp further off than this is on the wrong clock.
    private const double MaxCueAge = 10;

    private readonly Lock _gate = new();
    private readonly IOutlet _cues = OpenCueStream(amplifier, lsl);
    private Paradigm _ownCues = new([GuidedCues.Imagery], [GuidedCues.Rest]);
    private (Model Model, string Name)? _chosen;

    public Amplifier Amplifier => amplifier;

    public StreamInfo CueStream => _cues.Info;

    public ScalpMonitor Scalp { get; } = new(amplifier);

    public CuedRun? Run { get; private set; }

    public BackgroundFit? Fit { get; private set; }

    public string NameOf(Model model) =>
        _chosen is { } chosen && chosen.Model == model ? chosen.Name : Path.GetFileName(amplifier.Settings.Model ?? "");

    public void Switch(string? stream)
    {
        RequireNoRun();
        amplifier.Reader.Switch(stream);
    }

    public RunView StartRun(RunKind kind, OwnCues? own = null)
    {
        lock (_gate)
        {
            RequireNoRun();
            var quality = amplifier.Health.Last.Quality;
            Require(own is { Unattended: true } || !quality.HasFlag(Quality.NoSignal), "No EEG is arriving. Start the amplifier first.");
            Require(
                kind != RunKind.Feedback || !quality.HasFlag(Quality.NoModel),
                "Feedback needs a model that fits the stream. Calibrate first.");
            var path = data.NewPath($"{fileTag}{kind.ToString().ToLowerInvariant()}.xdf");
            var recorder = new Recorder(amplifier, path, amplifier.Log, guidedOnly: own is null);
            (Run, _ownCues) = (new CuedRun(amplifier, recorder, kind, own), own?.Map ?? _ownCues);
            if (own is null)
            {
                Publish(GuidedCues.Start, amplifier.Now);
            }

            return Run.View;
        }
    }

    public void Cue(string? label, double? time)
    {
        if (label is not (GuidedCues.Imagery or GuidedCues.Rest or GuidedCues.Pause) || Math.Abs(amplifier.Now - time ?? 0) > MaxCueAge)
        {
            throw new HttpProblem(400, "A cue needs the label mi, rest or pause, and a time near that of /api/clock or none.");
        }

        lock (_gate)
        {
            Require(Run is { Own: null }, "No run is waiting for cues. Start one first.");
            Publish(label, time ?? amplifier.Now);
        }
    }

    /// <summary>Returns once the file is whole.</summary>
    public RunView? StopRun()
    {
        lock (_gate)
        {
            using var run = Run;
            if (run is { Own: null })
            {
                Publish(GuidedCues.End, amplifier.Now);
            }

            Run = null;
            return run?.View;
        }
    }

    public FitView StartFit(IEnumerable<string> recordings, Paradigm? cues = null, bool useIfGood = false)
    {
        string[] paths = [.. recordings.Distinct().Select(name => data.Find(name, ".xdf"))];
        lock (_gate)
        {
            Require(Fit?.View.State != FitState.Fitting, "A model is being fitted. Wait until it is done.");
            Require(!paths.Contains(Run?.Recorder.Path), "That run is still being recorded. Stop it first.");
            var fit = Fit = new BackgroundFit(
                paths, _ownCues = cues ?? _ownCues, settings, data.NewPath($"{fileTag}model.json"), amplifier.Log);
            _ = DedicatedThread.Run("fit", () =>
            {
                if (fit.Run() is { Content.HeldOut.BeatsChance: true } model && useIfGood)
                {
                    Use(model, fit.View.Model!);
                }
            });
            return fit.View;
        }
    }

    public void UseModel(string? name)
    {
        var model = ModelFile.Load(data.Find(name, ".json"));

        // The service would refuse it too, but only in its log.
        _ = amplifier.Health.Source is { } source ? new Decoder(model, source.Layout) : null;
        Use(model, name!);
    }

    /// <summary>Ends a run that is over, and fits one on a lab's own cues. Call it about once a second.</summary>
    public void Tend()
    {
        lock (_gate)
        {
            Run?.WarnOnceOfMismatch();
            if (Run is not { IsOver: true, Own: var own } || (own is not null && Fit?.View.State == FitState.Fitting))
            {
                return;
            }

            var ended = StopRun()!;
            if (own is not null)
            {
                StartFit([ended.Name], own.Map, own.Unattended);
            }
        }
    }

    public void Dispose()
    {
        var run = Run;
        if (StopRun() is { } view && run is not null)
        {
            amplifier.Log.RunCutShort(
                view.ImageryTrials, view.RestTrials, run.Recorder.Path, FitAdvice.For([run.Recorder.Path], run.Own?.Map ?? _ownCues));
        }

        Fit?.Abandon();
        _cues.Dispose();
    }

    private static IOutlet OpenCueStream(Amplifier amplifier, ILslBackend lsl)
    {
        var outlet = lsl.CreateOutlet(StreamPlayer.DescribeMarkers(amplifier.Settings.Output, "Cues"));
        amplifier.GuidedStream = outlet.Info;
        return outlet;
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new HttpProblem(409, otherwise);
        }
    }

    private void RequireNoRun() => Require(Run is null, "A run is being recorded. Stop it first.");

    private void Use(Model model, string name)
    {
        _chosen = (model, name);
        amplifier.Engine.Offer(model);
    }

    private void Publish(string label, double time)
    {
        _cues.Push([label], time);
        amplifier.Guide(new(time, label));
    }
}

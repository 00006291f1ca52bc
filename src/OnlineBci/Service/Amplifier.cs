using Microsoft.Extensions.Logging;
using OnlineBci.Capture;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;
using OnlineBci.Lsl;
using OnlineBci.Recordings.Files;
using OnlineBci.Settings;

namespace OnlineBci.Service;

/// <summary>One amplifier's way through the service: inlet ▸ queue ▸ decisions ▸ outlets. It shares no thread with another.</summary>
internal sealed class Amplifier : IDisposable
{
    private static readonly TimeSpan ModelPollTime = TimeSpan.FromSeconds(0.5);

    private readonly ILslBackend _lsl;
    private readonly EegQueue _queue = new();
    private readonly ModelWatch? _modelWatch;
    private readonly TriggerWatch _triggers;
    private readonly CueLog _cueLog;
    private readonly DecisionOutlets _outlets;

    public Amplifier(AmplifierSettings settings, ILslBackend lsl, ILogger log)
    {
        (Settings, _lsl, Log) = (settings, lsl, log);
        _modelWatch = string.IsNullOrEmpty(settings.Model) ? null : new ModelWatch(settings.Model, log);
        var model = string.IsNullOrEmpty(settings.Model) ? null : ModelFile.Load(settings.Model);
        var clock = new ClockAlignment();
        _outlets = new DecisionOutlets(lsl, settings.Output, DecisionEngine.HopOf(model));
        (_triggers, _cueLog) = (new TriggerWatch(Cue), new CueLog(log));
        Reader = new EegReader(lsl, settings.Stream, clock, Receive, log);
        Markers = new MarkerReader(lsl, settings.Markers, clock, Hear, log);
        Engine = new DecisionEngine(model, Publish, log);
        Recorder = string.IsNullOrEmpty(settings.Record) ? null : new Recorder(this, settings.Record, log);
        log.Publishing(settings.Output);
    }

    /// <summary>EEG has come. The chunk is valid during the call. No handler of this or the other events may block.</summary>
    public event Action<Chunk>? Received;

    /// <summary>A cue has come from anywhere, timed on the local LSL clock.</summary>
    public event Action<Cue>? Cued;

    /// <summary>A cue has come that the EEG's own trigger channels do not hold.</summary>
    public event Action<Cue>? Marked;

    /// <summary>The page or the API has given a cue. <see cref="Marked"/> and <see cref="Cued"/> follow.</summary>
    public event Action<Cue>? Guided;

    /// <summary>A row has gone out, with this stamp.</summary>
    public event Action<Decision, double>? Decided;

    public double Now => _lsl.Now;

    public AmplifierSettings Settings { get; }

    public ILogger Log { get; }

    public EegReader Reader { get; }

    public MarkerReader Markers { get; }

    /// <summary>The recorder of the whole session, if the settings ask for one.</summary>
    public Recorder? Recorder { get; }

    public AmplifierHealth Health { get; } = new();

    public DecisionEngine Engine { get; }

    public StreamInfo Output => _outlets.Info;

    /// <summary>The stream on which the cues given to <see cref="Guide"/> go out.</summary>
    public StreamInfo? GuidedStream { get; set; }

    public Model? Model => Engine.Model;

    public Task RunAsync(CancellationToken stop) => Task.WhenAll(
        ReadAsync(stop),
        Keep("decisions", Decide, stop),
        Keep("cue reader", () => Markers.Run(stop), stop),
        WatchModelAsync(stop));

    public void Mark(Cue cue)
    {
        Marked?.Invoke(cue);
        Cue(cue);
    }

    public void Guide(Cue cue)
    {
        Guided?.Invoke(cue);
        Mark(cue);
    }

    public void Dispose()
    {
        _outlets.Dispose();
        Recorder?.Dispose();
    }

    private async Task ReadAsync(CancellationToken stop)
    {
        await Keep("EEG reader", () => Reader.Run(stop), stop);
        _queue.Complete();
    }

    private void Receive(EegNews news)
    {
        if (news is Chunk chunk)
        {
            Received?.Invoke(chunk);
        }
        else if (news is Connected connected)
        {
            Markers.Accompany(connected.Stream);
        }

        Health.Note(news);
        _triggers.Handle(news);
        _queue.Add(news);
    }

    private void Publish(Decision decision, double stamp)
    {
        _outlets.Publish(decision, stamp);
        Health.Note(decision, stamp, Now);
        Decided?.Invoke(decision, stamp);
    }

    private void Hear(Cue cue)
    {
        // What comes back on our own stream has been marked already.
        if (GuidedStream is null || Markers.Current?.Uid != GuidedStream.Uid)
        {
            Mark(cue);
        }
    }

    private void Cue(Cue cue)
    {
        Cued?.Invoke(cue);
        _cueLog.Note(cue.Label, Now);
    }

    private void Decide()
    {
        Engine.Restart();
        while (_queue.Wait(Engine.Tick(_lsl.Now) - _lsl.Now))
        {
            while (_queue.TryTake() is { } news)
            {
                using (news as IDisposable)
                {
                    Engine.Handle(news, _lsl.Now);
                }
            }
        }
    }

    private async Task WatchModelAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(ModelPollTime);
        using var ending = stop.Register(timer.Dispose);
        while (_modelWatch is not null && await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            if (_modelWatch.Poll() is { } model)
            {
                Engine.Offer(model);
            }
        }
    }

    // A fault of our own must not end the service, nor the session of anyone at another amplifier.
    private Task Keep(string name, Action loop, CancellationToken stop) => DedicatedThread.Run(name, () =>
    {
        do
        {
            try
            {
                loop();
            }
            catch (Exception e)
            {
                Log.Fault(e, name);
            }
        }
        while (!stop.WaitHandle.WaitOne(ModelPollTime));
    });
}

using OnlineBci.Core.Paradigms;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Sessions.Sinks;
using OnlineBci.Sessions.Sources;

namespace OnlineBci.Sessions.Live;

/// <summary>One amplifier's way from LSL to its decisions: sources ▸ queue ▸ pipeline ▸ sinks. It shares no thread with another.</summary>
public sealed class LiveSession : IDisposable
{
    private static readonly TimeSpan ModelPollTime = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource _stop = new();
    private readonly ModelWatch? _modelWatch;
    private readonly DecisionThread _decisions;
    private readonly DecisionOutlets _outlets;
    private readonly SinkSet _sinks;
    private readonly SignalViews _views;
    private readonly ISessionSink?[] _outputs;
    private Task[] _sources = [];

    /// <summary>Loads the model, and opens the outlets and the recording. Nothing is read or sent before <see cref="Start"/>.</summary>
    /// <exception cref="InputException">The settings have <see cref="AmplifierSettings.Problems"/>.</exception>
    public LiveSession(AmplifierSettings settings, ILslBackend lsl, TimeProvider time, ILogger log)
        : this(settings, lsl, time, log, ModelSelector.DefaultHopSeconds)
    {
    }

    /// <summary>Without a model, it gives rows at the hop of the one that will be calibrated, so that the stream's rate holds.</summary>
    internal LiveSession(AmplifierSettings settings, ILslBackend lsl, TimeProvider time, ILogger log, double hopWithoutModel)
    {
        Settings = settings;
        Context = new(lsl, time, log);
        _modelWatch = string.IsNullOrEmpty(settings.Model) ? null : new ModelWatch(settings.Model, log);
        var model = string.IsNullOrEmpty(settings.Model) ? null : ModelFile.Load(settings.Model);

        // The outputs, in the order in which they get each event. Feedback comes first.
        _outputs =
        [
            _outlets = new DecisionOutlets(lsl, settings.Output, model?.Settings.HopSeconds ?? hopWithoutModel),
            string.IsNullOrEmpty(settings.Osc) ? null : new OscSink(OscSink.Target(settings.Osc), settings.Output, log),
            CueOutlet = new GuidedCueOutlet(lsl, settings.Output),
            HealthSink = new HealthSink(model, Context),
            new CueLog(Context),
            Recorder = string.IsNullOrEmpty(settings.Record) ? null : new Recorder(settings.Record, Output, Context),
        ];
        _sinks = new SinkSet(model);
        _views = new SignalViews(_sinks);
        _outputs.OfType<ISessionSink>().ToList().ForEach(Attach);
        Pipeline = new DecisionPipeline(model, _sinks, log) { Models = { HopWithoutModel = hopWithoutModel } };
        _decisions = new DecisionThread(Pipeline, Context);

        var clock = new ClockAlignment();
        MarkerReader = new MarkerReader(lsl, settings.Markers, clock, OnMarker, log);
        EegReader = new EegReader(lsl, settings.Stream, clock, OnEeg, log);
        log.Publishing(settings.Output);
    }

    /// <summary>What it was made with.</summary>
    public AmplifierSettings Settings { get; }

    /// <summary>The decision stream.</summary>
    public StreamInfo Output => _outlets.Info;

    /// <summary>The model in use.</summary>
    public Model? Model => Pipeline.Models.Model;

    /// <summary>How it is doing now.</summary>
    [Experimental("OBCI001")]
    public SessionHealth Health => HealthSink.Health;

    internal SessionContext Context { get; }

    internal EegReader EegReader { get; }

    internal MarkerReader MarkerReader { get; }

    internal DecisionPipeline Pipeline { get; }

    internal GuidedCueOutlet CueOutlet { get; }

    internal HealthSink HealthSink { get; }

    internal Recorder? Recorder { get; }

    /// <summary>Starts to look for the streams and to send one row a hop, whatever the network does, until it is disposed.</summary>
    public void Start()
    {
        var stop = _stop.Token;
        _decisions.Start(stop);
        _sources =
        [
            DedicatedThread.RunRestarting("EEG reader", () => EegReader.Run(stop), Context.Log, stop),
            DedicatedThread.RunRestarting("cue reader", () => MarkerReader.Run(stop), Context.Log, stop),
            _modelWatch is null ? Task.CompletedTask : Context.RepeatAsync(ModelPollTime, () => _modelWatch.Poll(UseModel), stop),
        ];
    }

    /// <summary>Adds an output. It is told the model in use, and then every event.</summary>
    public void Attach(ISessionSink sink) => _sinks.Add(sink);

    /// <summary>Removes an output. Once this returns, it gets no more events.</summary>
    public void Detach(ISessionSink sink) => _sinks.Remove(sink);

    /// <summary>Opens a view of the EEG for a screen. Samples are kept for it until it is disposed.</summary>
    /// <exception cref="InputException">The settings have <see cref="SignalViewSettings.Problems"/>.</exception>
    [Experimental("OBCI001")]
    public SignalView WatchSignals(SignalViewSettings settings) => _views.Open(settings);

    /// <summary>Asks for another model. It takes over between two windows, unless it does not fit the stream.</summary>
    public void UseModel(Model model) => _decisions.Post(new SwapModel(model));

    /// <summary>Makes the model follow the day's signal, from the finished trials of these cues and of guided runs.</summary>
    public void Adapt(Paradigm cues) => _decisions.Post(new AdaptTo(cues, InBackground: true));

    /// <summary>Stops reading, passes on what was read, and closes its own outputs.</summary>
    public void Dispose()
    {
        if (!_stop.IsCancellationRequested)
        {
            _stop.Cancel();
            Task.WaitAll(_sources);
            _decisions.Stop();
            Array.ForEach(_outputs, output => (output as IDisposable)?.Dispose());
            _stop.Dispose();
        }
    }

    /// <summary>Adds a cue, and returns once the sinks have had it.</summary>
    internal void Mark(Cue cue, CueOrigin origin)
    {
        _decisions.Post(new CueReceived(cue, origin));
        Flush();
    }

    /// <inheritdoc cref="DecisionThread.Flush"/>
    internal void Flush() => _decisions.Flush();

    private void OnEeg(SessionEvent input)
    {
        if (input is SampleChunk chunk)
        {
            _decisions.HandleOrPost(chunk);
            return;
        }

        _decisions.Post(input);
        if (input is StreamOpened opened)
        {
            MarkerReader.Accompany(opened.Stream);
        }
    }

    private void OnMarker(Cue cue)
    {
        // What comes back on our own stream has been through the queue already.
        if (MarkerReader.Current?.Uid != CueOutlet.Info.Uid)
        {
            _decisions.Post(new CueReceived(cue, CueOrigin.Markers));
        }
    }
}

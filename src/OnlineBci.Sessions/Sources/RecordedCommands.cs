using System.Text;
using OnlineBci.Recordings;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sources;

/// <summary>The resets, model swaps and adaptations that the service noted in a recording, as the commands that repeat them.</summary>
internal sealed class RecordedCommands
{
    private readonly Queue<(ServiceNote Note, double Time)> _notes;
    private readonly Queue<Cue> _laterModels;
    private readonly ILogger _log;
    private Model _model;
    private bool _followsResets;

    public RecordedCommands(Recording recording, RecordedSignal signal, Model model, ILogger log)
    {
        _model = model;
        _log = log;
        _laterModels = new(recording.ServiceModels);
        _notes = new(
            from text in recording.ServiceNotes
            let note = ServiceNote.Parse(text.Label)
            where note is not null && note.Stream == signal.StreamId
            orderby note.Sample
            select (note, text.Time));
        if (_laterModels.TryDequeue(out var first) && Parse(first)?.ToJson().AsSpan().SequenceEqual(model.ToJson()) != true)
        {
            log.OtherModel();
            _laterModels.Clear();
            _notes = new(_notes.Where(one => one.Note.Event != DecoderChange.Adapt));
        }

        HasAdaptations = _notes.Any(one => one.Note.Event == DecoderChange.Adapt);
    }

    /// <summary>Whether the service adapted this very model. It learnt in the background, so only its notes say when.</summary>
    public bool HasAdaptations { get; }

    public bool IsDue(long sample) => _notes.TryPeek(out var next) && next.Note.Sample <= sample;

    public IEnumerable<SessionEvent> Before(long sample, bool afterGap)
    {
        // Once the service has noted its own resets, they count and the stamps do not: the rows are to be those that it sent.
        if (afterGap && !_followsResets)
        {
            yield return new ResetDecoder();
        }

        while (IsDue(sample))
        {
            // A model that was taken while no EEG flowed has no swap of its own, and begins at the next reset.
            var (note, time) = _notes.Dequeue();
            if (AdvanceTo(time) || note.Event == DecoderChange.Swap)
            {
                yield return new SwapModel(_model, Immediately: true);
            }

            if (note is { Event: DecoderChange.Adapt, Trial: { } trial })
            {
                yield return new LearnTrial(trial);
            }

            if (note.Event == DecoderChange.Reset)
            {
                _followsResets = true;
                yield return new ResetDecoder();
            }
        }
    }

    // Tells whether the service had taken another model by then.
    private bool AdvanceTo(double time)
    {
        var before = _model;
        while (_laterModels.TryPeek(out var next) && next.Time <= time)
        {
            _model = Parse(_laterModels.Dequeue()) ?? _model;
        }

        return _model != before;
    }

    private Model? Parse(Cue recorded)
    {
        try
        {
            return Model.Parse(Encoding.UTF8.GetBytes(recorded.Label));
        }
        catch (InputException e)
        {
            _log.ModelKept($"A model in the recording cannot be read. {e.Message}");
            return null;
        }
    }
}

using System.Collections.Concurrent;
using System.Text;
using OnlineBci.Recordings.Files;
using OnlineBci.Recordings.Xdf;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>Records a session as XDF. It encodes on a thread of its own, which never waits for the disk.</summary>
internal sealed class Recorder : ISessionSink, IDisposable
{
    private const double ComplainEverySeconds = 10;

    // What may wait to be encoded, should a sender outrun that thread. An event takes about this much besides its content.
    private const long MaxQueuedBytes = 128 << 20;
    private const int EventBytes = 200;

    private readonly SessionContext _context;
    private readonly BlockingCollection<SessionEvent> _queue = [];
    private readonly BackgroundFile _file;
    private readonly Task _encoding;
    private long _queuedBytes;
    private long _lostSamples;
    private long _lostCues;

    // Owned by the encoding thread.
    private readonly StreamInfo _output;
    private readonly XdfWriter _xdf;
    private readonly EegTracks _eeg;
    private readonly uint _decisions;
    private readonly Dictionary<string, uint> _texts = [];
    private double _complainedAt = double.NegativeInfinity;
    private bool _hasToldOfLoss;

    public Recorder(string path, StreamInfo output, SessionContext context)
    {
        var file = NewFile.Create(path, context.Time.GetLocalNow());
        Path = file.Name;
        _context = context;
        _output = output;
        _file = new BackgroundFile(file, context.Time);
        _xdf = new XdfWriter(_file.Append, context.Time.GetLocalNow());
        _eeg = new EegTracks(_xdf);
        _decisions = AddLocalStream(output);
        _encoding = DedicatedThread.RunRestarting("recorder", EncodeAll, context.Log, CancellationToken.None);
        context.Log.Recording(Path);
    }

    public string Path { get; }

    /// <summary>What is wrong with the disk and what to do about it, or null.</summary>
    public string? Problem => _file.Problem is { } cause
        ? $"{cause} {(_file.IsFull ? "EEG is being lost" : "EEG is waiting in memory")}. Free some space, or record to another disk."
        : null;

    /// <summary>What the file lacks, or may lack. Once there is something, it stays.</summary>
    public string? Loss => (Volatile.Read(ref _lostSamples), Volatile.Read(ref _lostCues)) is var (samples, cues) && samples + cues > 0
        ? $"It lacks {samples} samples and {cues} cues that could not be written in time. {_file.Doubt}".TrimEnd()
        : _file.Doubt;

    public void Write(SessionEvent e)
    {
        if (e is SampleChunk or CueReceived && Volatile.Read(ref _queuedBytes) > MaxQueuedBytes)
        {
            Lose(e);
            return;
        }

        Interlocked.Add(ref _queuedBytes, EventBytes + e.Bytes);
        _queue.Add(e is SampleChunk chunk ? chunk.Copy() : e);
    }

    /// <summary>Returns once the file is whole.</summary>
    public void Dispose()
    {
        _queue.CompleteAdding();
        _encoding.Wait();
        _queue.Dispose();
        _eeg.WriteClockOffset();
        _xdf.Finish();
        _file.Dispose();
        if ((_file.Waiting > 0 ? $"It lacks its last {_file.Waiting} bytes. {Loss}".TrimEnd() : Loss) is { } loss)
        {
            _context.Log.RecordingIncomplete(Path, loss);
        }
    }

    private void Lose(SessionEvent e)
    {
        Interlocked.Add(ref _lostSamples, (e as SampleChunk)?.Stamps.Length ?? 0);
        Interlocked.Add(ref _lostCues, e is CueReceived ? 1 : 0);
    }

    private void EncodeAll()
    {
        foreach (var e in _queue.GetConsumingEnumerable())
        {
            Interlocked.Add(ref _queuedBytes, -EventBytes - e.Bytes);
            if (!_hasToldOfLoss && Problem is null && Loss is { } loss)
            {
                _hasToldOfLoss = true;
                _context.Log.RecordingIncomplete(Path, loss);
            }

            if (_context.Now - _complainedAt > ComplainEverySeconds && Problem is { } problem)
            {
                _complainedAt = _context.Now;
                _context.Log.RecordingNotSaved(Path, problem);
            }

            if (!_file.IsFull)
            {
                Encode(e);
            }
            else
            {
                Lose(e);
            }
        }
    }

    private void Encode(SessionEvent e)
    {
        switch (e)
        {
            case SampleChunk chunk:
                if (_eeg.Add(chunk))
                {
                    Encode(new DecoderChanged(DecoderChange.Reset, chunk.First));
                }

                break;
            case Decided(var decision, var stamp):
                _xdf.Add<float>(_decisions, [.. DecisionColumns.Of(decision).Select(value => (double)value)], [stamp]);
                break;

            // A trigger's cue is in the samples already.
            case CueReceived(var cue, not CueOrigin.Trigger):
                AddText("Cues", "Markers", cue.Label, cue.Time);
                if (cue.Duration > 0)
                {
                    AddText(CueDurations.NameFor("Cues"), CueDurations.Type, CueDurations.Encode(cue), cue.Time);
                }

                break;

            // Stamped alike, so that a replay can tell which model was in use at each note.
            case ModelChanged(var model):
                AddText("Model", "OnlineBci-Model", Encoding.UTF8.GetString(model.ToJson()), _context.Now);
                break;
            case DecoderChanged changed when _eeg.Note(changed.Change, changed.Sample) is { } note:
                AddText("Events", "OnlineBci-Events", (note with { Trial = changed.Trial }).ToJson(), _context.Now);
                break;
        }
    }

    private void AddText(string role, string type, string text, double time)
    {
        if (!_texts.TryGetValue(role, out var stream))
        {
            _texts[role] = stream = AddLocalStream(new($"{_output.Name}-{role}", type, 1, 0, ChannelFormat.String));
        }

        _xdf.Add(stream, text, time);
    }

    private uint AddLocalStream(StreamInfo info)
    {
        var stream = _xdf.AddStream(info.ToXml());
        _xdf.AddClockOffset(stream, _context.Now, 0);
        return stream;
    }
}

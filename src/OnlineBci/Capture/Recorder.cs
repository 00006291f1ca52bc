using System.Text;
using Microsoft.Extensions.Logging;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;
using OnlineBci.Dashboard;
using OnlineBci.Lsl;
using OnlineBci.Recordings.Files;
using OnlineBci.Recordings.Xdf;
using OnlineBci.Service;

namespace OnlineBci.Capture;

/// <summary>Records all that passes through an amplifier's part of the service, from its making until it is disposed.</summary>
internal sealed class Recorder : IDisposable
{
    private const double ComplainEverySeconds = 10;

    private readonly Amplifier _amplifier;
    private readonly ILogger _log;
    private readonly BackgroundFile _file;

    // Reading, deciding and cue threads all encode, one at a time. None of them touches the disk.
    private readonly Lock _gate = new();
    private readonly XdfWriter _xdf;
    private readonly EegTracks _eeg;
    private readonly uint _decisions;
    private readonly Dictionary<string, uint> _texts = [];
    private double _complainedAt = double.NegativeInfinity;
    private bool _closed;

    public Recorder(Amplifier amplifier, string path, ILogger log, bool guidedOnly = false)
    {
        var file = NewFile.Create(path, DateTimeOffset.Now);
        (_amplifier, _log, Path, _file) = (amplifier, log, file.Name, new BackgroundFile(file));
        _xdf = new XdfWriter(_file.Append, DateTimeOffset.Now);
        _eeg = new EegTracks(_xdf);
        _decisions = AddLocalStream(amplifier.Output);
        if (amplifier.Model is { } model)
        {
            Take(model);
        }

        amplifier.Received += Take;

        // A reader merges all of a file's markers, so another program's "mi" would become a trial of a guided run.
        if (guidedOnly)
        {
            amplifier.Guided += Take;
        }
        else
        {
            amplifier.Marked += Take;
        }

        amplifier.Decided += Take;
        amplifier.Engine.Changed += Take;
        amplifier.Engine.ModelTaken += Take;
        log.Recording(Path);
    }

    public string Path { get; }

    /// <summary>The seconds of EEG that the disk's trouble has cost.</summary>
    public double LostSeconds { get; private set; }

    /// <summary>What is wrong with the disk and what to do about it, or null.</summary>
    public string? Trouble => _file.Trouble is not { } cause ? null
        : $"{cause} {(_file.IsFull ? "EEG is being lost" : "EEG is waiting in memory")}. Free some space, or record to another disk.";

    public void Dispose()
    {
        _amplifier.Received -= Take;
        _amplifier.Marked -= Take;
        _amplifier.Guided -= Take;
        _amplifier.Decided -= Take;
        _amplifier.Engine.Changed -= Take;
        _amplifier.Engine.ModelTaken -= Take;
        lock (_gate)
        {
            _closed = true;
            _eeg.Finish();
            _xdf.Finish();
        }

        _file.Dispose();
        if (_file.Waiting > 0 || LostSeconds > 0)
        {
            _log.RecordingIncomplete(Path, LostSeconds, _file.Waiting);
        }
    }

    private void Take(Chunk chunk)
    {
        lock (_gate)
        {
            if (!HasRoom())
            {
                LostSeconds += chunk.Stamps.Length / chunk.Source.Layout.Rate;
            }
            else if (_eeg.Add(chunk))
            {
                Take(DecoderChange.Reset, chunk.First);
            }
        }
    }

    private void Take(Decision decision, double stamp)
    {
        lock (_gate)
        {
            if (HasRoom())
            {
                _xdf.Add<float>(_decisions, [.. DecisionColumns.Of(decision).Select(value => (double)value)], [stamp]);
            }
        }
    }

    private void Take(DecoderChange change, long sample)
    {
        lock (_gate)
        {
            if (_eeg.Note(change, sample) is { } note)
            {
                AddText("Events", "OnlineBci-Events", note.ToJson(), _amplifier.Now);
            }
        }
    }

    private void Take(Cue cue) => AddText("Cues", "Markers", cue.Label, cue.Time);

    private void Take(Model model) => AddText("Model", "OnlineBci-Model", Encoding.UTF8.GetString(model.ToJson()), _amplifier.Now);

    private void AddText(string role, string type, string text, double time)
    {
        lock (_gate)
        {
            if (!HasRoom())
            {
                return;
            }

            if (!_texts.TryGetValue(role, out var stream))
            {
                _texts[role] = stream = AddLocalStream(new($"{_amplifier.Output.Name}-{role}", type, 1, 0, ChannelFormat.String));
            }

            _xdf.Add(stream, text, time);
        }
    }

    private uint AddLocalStream(StreamInfo info)
    {
        var stream = _xdf.AddStream(info.ToXml());
        _xdf.AddClockOffset(stream, _amplifier.Now, 0);
        return stream;
    }

    private bool HasRoom()
    {
        if (_amplifier.Now - _complainedAt > ComplainEverySeconds && Trouble is { } trouble)
        {
            _complainedAt = _amplifier.Now;
            _log.RecordingInTrouble(Path, trouble);
        }

        return !_closed && !_file.IsFull;
    }
}

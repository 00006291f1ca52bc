using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Simulation;
using OnlineBci.Lsl;
using OnlineBci.Recordings.Files;
using OnlineBci.Service;

namespace OnlineBci.Tests.Service;

/// <summary>The engine on a clock that the test sets.</summary>
public sealed class DecisionEngineTests
{
    private const int ChunkSamples = 25;

    private readonly EegSimulator _simulator = new(SimulatedPerson.Channels, SimulatedPerson.Rate, seed: 3);
    private readonly List<(Decision Row, double Stamp)> _rows = [];
    private readonly Model _model;
    private readonly DecisionEngine _engine;
    private readonly Connected _connected;
    private int _sent;

    public DecisionEngineTests(SimulatedPerson person)
    {
        _model = ModelFile.Load(person.Model);
        _engine = new DecisionEngine(_model, (row, stamp) => _rows.Add((row, stamp)), NullLogger.Instance);
        _connected = new(new StreamInfo("eeg", "EEG", SimulatedPerson.Channels, SimulatedPerson.Rate, ChannelFormat.Float32)
        {
            Channels = [.. _simulator.Layout.Channels.Select(channel => new ChannelInfo(channel.Label))],
        });
        _engine.Handle(_connected, 0);
    }

    [Fact]
    public void A_backlog_is_skipped_flagged_and_counted_once()
    {
        Send(seconds: 2);
        Send(seconds: 5, handledAt: 7.2);
        Send(seconds: 2);
        Assert.Equal(1, _engine.Overloads);
        Assert.Equal([0.5, 1, 1.5, 2, 7.4, 7.9, 8.4, 8.9], _rows.Select(row => Math.Round(row.Stamp, 1)));
        Assert.Equal([2, 0, 0, 0, 2, 0, 0, 0], _rows.Select(row => (int)row.Row.Quality));
    }

    [Fact]
    public void A_full_queue_keeps_only_the_present_and_says_so()
    {
        var queue = new EegQueue(capacity: 4);
        queue.Add(_connected);
        Chunk[] chunks = [.. Enumerable.Range(0, 5).Select(_ => NextChunk())];
        Array.ForEach(chunks, queue.Add);
        Assert.Equal([new Overloaded(_connected), chunks[3], chunks[4], null], Enumerable.Range(0, 4).Select(_ => queue.TryTake()));
    }

    [Fact]
    public void A_new_model_takes_over_with_no_row_lost_doubled_or_flagged()
    {
        Send(seconds: 2);
        _engine.Offer(new(_model.Content with { HeldOut = _model.Content.HeldOut with { J = 99 } }));
        Send(seconds: 3);
        Assert.Equal(Enumerable.Range(1, 10).Select(hop => hop / 2.0), _rows.Select(row => Math.Round(row.Stamp, 1)));
        Assert.All(_rows.Skip(1), row => Assert.Equal(Quality.Good, row.Row.Quality));
        Assert.Equal([.. Enumerable.Repeat(_model.J, 6), 99, 99, 99, 99], _rows.Select(row => row.Row.J));
    }

    [Fact]
    public void A_new_model_that_does_not_fit_the_stream_leaves_the_old_one_in_use()
    {
        string[] others = [.. _model.Channels.Select(label => $"{label}x")];
        _engine.Offer(new(_model.Content with { Montage = _model.Content.Montage with { Channels = others, SourceChannels = others } }));
        Send(seconds: 3);
        Assert.Same(_model, _engine.Model);
        Assert.True(_rows[^1].Row.IsDecided);
    }

    [Fact]
    public void A_foreign_clock_that_drifts_stays_aligned_and_cues_on_either_clock_agree()
    {
        var clock = new ClockAlignment();
        var random = new Random(1);
        double now = 0, stamp = 0, local = 0;
        for (var taken = 5000.0; taken < 6200; taken += 0.05)
        {
            (now, stamp) = (taken + (0.03 * random.NextDouble()), 1.7e9 + (taken * 1.0012));
            local = stamp + clock.OffsetOfEeg(stamp, 0, now) - taken;
        }

        Assert.InRange(local, -0.005, 0.02);
        Assert.Equal(now, clock.TimeOfCue(stamp, now)!.Value, 0.05);
        Assert.Equal(now + 2, clock.TimeOfCue(now + 2, now));
        Assert.Null(clock.TimeOfCue(12, now));
    }

    private void Send(int seconds, double? handledAt = null)
    {
        for (var i = 0; i < seconds * SimulatedPerson.Rate / ChunkSamples; i++)
        {
            using var chunk = NextChunk();
            _engine.Handle(chunk, handledAt ?? chunk.ArrivedAt);
        }
    }

    private Chunk NextChunk()
    {
        var values = new double[ChunkSamples * SimulatedPerson.Channels];
        _simulator.Fill(values);
        double[] stamps = [.. Enumerable.Range(_sent, ChunkSamples).Select(i => (double)i / SimulatedPerson.Rate)];
        _sent += ChunkSamples;
        return new(_connected, _sent - ChunkSamples, values, stamps, 0, stamps[^1]);
    }
}

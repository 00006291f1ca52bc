using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Simulation;
using OnlineBci.Lsl;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Tests.Pipeline;

/// <summary>The pipeline on a clock that the test sets.</summary>
public sealed class DecisionPipelineTests
{
    private const int ChunkSamples = 25;

    private readonly EegSimulator _simulator = new(SimulatedPerson.Channels, SimulatedPerson.Rate, seed: 3);
    private readonly EventList _events = [];
    private readonly Model _model;
    private readonly DecisionPipeline _pipeline;
    private readonly RealTimeGuard _guard;
    private readonly StreamOpened _connected;
    private int _sent;

    public DecisionPipelineTests(SimulatedPerson person)
    {
        _model = ModelFile.Load(person.Model);
        _pipeline = new(_model, _events, NullLogger.Instance);
        _guard = new(_pipeline);
        _connected = new(new StreamInfo("eeg", "EEG", SimulatedPerson.Channels, SimulatedPerson.Rate, ChannelFormat.Float32)
        {
            Channels = [.. _simulator.Layout.Channels.Select(channel => new ChannelInfo(channel.Label))],
        });
        _guard.Handle(_connected, 0);
    }

    [Fact]
    public void A_backlog_is_skipped_flagged_and_counted_once()
    {
        Send(seconds: 2);
        Send(seconds: 5, handledAt: 7.2);
        Send(seconds: 2);
        Assert.Single(_events.OfType<Overloaded>());
        Assert.Equal([0.5, 1, 1.5, 2, 7.4, 7.9, 8.4, 8.9], _events.Rows.Select(row => Math.Round(row.Stamp, 1)));
        Assert.Equal([2, 0, 0, 0, 2, 0, 0, 0], _events.Rows.Select(row => (int)row.Decision.Quality));
        Assert.Equal(_sent, _events.OfType<SampleChunk>().Sum(chunk => chunk.Stamps.Length));
    }

    [Fact]
    public void A_full_queue_leaves_only_the_present_to_decode_and_drops_nothing()
    {
        var queue = new SessionQueue(capacity: 4);
        queue.Add(_connected);
        SampleChunk[] chunks = [.. Enumerable.Range(0, 5).Select(_ => NextChunk())];
        Array.ForEach(chunks, queue.Add);
        Assert.Equal(
            [_connected, .. chunks[..3].Select(chunk => chunk with { IsSkipped = true }), chunks[3], chunks[4], null],
            Enumerable.Range(0, 7).Select(_ => queue.TryTake()));
    }

    [Fact]
    public void A_new_model_takes_over_with_no_row_lost_doubled_or_flagged()
    {
        Send(seconds: 2);
        Offer(new(_model.Content with { HeldOut = _model.Content.HeldOut with { J = 99 } }));
        Send(seconds: 3);
        Assert.Equal(Enumerable.Range(1, 10).Select(hop => hop / 2.0), _events.Rows.Select(row => Math.Round(row.Stamp, 1)));
        Assert.All(_events.Rows.Skip(1), row => Assert.Equal(Quality.Good, row.Decision.Quality));
        Assert.Equal([.. Enumerable.Repeat(_model.J, 6), 99, 99, 99, 99], _events.Rows.Select(row => row.Decision.J));
    }

    [Fact]
    public void A_new_model_that_does_not_fit_the_stream_leaves_the_old_one_in_use()
    {
        string[] others = [.. _model.Channels.Select(label => $"{label}x")];
        Offer(new(_model.Content with { Montage = _model.Content.Montage with { Channels = others, SourceChannels = others } }));
        Send(seconds: 3);
        Assert.Same(_model, _pipeline.Models.Model);
        Assert.True(_events.Rows[^1].Decision.IsDecided);
    }

    private void Offer(Model model) => _pipeline.Handle(new SwapModel(model));

    private void Send(int seconds, double? handledAt = null)
    {
        for (var i = 0; i < seconds * SimulatedPerson.Rate / ChunkSamples; i++)
        {
            var chunk = NextChunk();
            _guard.Handle(chunk, handledAt ?? chunk.ArrivedAt);
        }
    }

    private SampleChunk NextChunk()
    {
        var values = new double[ChunkSamples * SimulatedPerson.Channels];
        _simulator.Fill(values);
        double[] stamps = [.. Enumerable.Range(_sent, ChunkSamples).Select(i => (double)i / SimulatedPerson.Rate)];
        _sent += ChunkSamples;
        return new(_connected, _sent - ChunkSamples, values, stamps, 0, stamps[^1]);
    }
}

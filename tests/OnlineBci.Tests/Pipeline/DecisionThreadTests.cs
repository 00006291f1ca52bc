using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Tests.Sources;

namespace OnlineBci.Tests.Pipeline;

/// <summary>The test's thread is the one that reads the EEG, and its clock moves only when the test says.</summary>
public sealed class DecisionThreadTests : ISessionSink, IDisposable
{
    private readonly ScriptedLsl _clock = new();
    private readonly StreamOpened _source = new(new StreamInfo("eeg", "EEG", 4, 250, ChannelFormat.Float32));
    private readonly List<(SampleChunk Chunk, Thread Thread)> _seen = [];
    private readonly DecisionThread _decisions;
    private Action _onChunk = () => { };
    private int _overloads;
    private int _sent;

    public DecisionThreadTests()
    {
        _decisions = new(new(null, this, NullLogger.Instance), new(_clock, TimeProvider.System, NullLogger.Instance));
        _decisions.Start(CancellationToken.None);
        _decisions.Post(_source);
    }

    void ISessionSink.Write(SessionEvent e)
    {
        _overloads += e is Overloaded ? 1 : 0;
        if (e is SampleChunk chunk)
        {
            _seen.Add((chunk, Thread.CurrentThread));
            _onChunk();
        }
    }

    public void Dispose()
    {
        _decisions.Stop();
        _clock.Dispose();
    }

    [Fact]
    public void Samples_keep_their_order_whichever_thread_takes_them()
    {
        for (var i = 0; i < 2000; i++)
        {
            _decisions.Post(Chunk(_clock.Now));
            _decisions.HandleOrPost(Chunk(_clock.Now));
        }

        OnTheReadingThread(() => { });
        _decisions.Flush();

        Assert.Equal(Enumerable.Range(0, _sent).Select(i => (long)i), _seen.Select(seen => seen.Chunk.First));
    }

    [Fact]
    public void What_came_while_the_reader_was_held_up_is_a_backlog_and_what_is_fresh_is_not()
    {
        var before = _clock.Now;
        OnTheReadingThread(() => _clock.Now += 5);

        _decisions.HandleOrPost(Chunk(before + 0.1));
        _decisions.HandleOrPost(Chunk(_clock.Now));
        _decisions.Flush();

        Assert.Equal(1, _overloads);
        Assert.Equal([true, false], _seen[^2..].Select(seen => seen.Chunk.IsSkipped));
        Assert.DoesNotContain(Thread.CurrentThread, _seen[^2..].Select(seen => seen.Thread));
    }

    [Fact]
    public void A_fault_in_a_sink_does_not_reach_the_reader()
    {
        OnTheReadingThread(() => throw new InvalidOperationException());

        _decisions.HandleOrPost(Chunk(_clock.Now));
        _decisions.Flush();

        Assert.Equal(_sent, _seen.Count);
    }

    // Sends chunks until one finds the other thread asleep, and acts within it.
    private void OnTheReadingThread(Action action)
    {
        var reader = Thread.CurrentThread;
        var done = false;
        _onChunk = () =>
        {
            if (!done && Thread.CurrentThread == reader)
            {
                done = true;
                action();
            }
        };
        Wait.Until(
            () =>
            {
                _decisions.HandleOrPost(Chunk(_clock.Now));
                return done;
            },
            () => "Every chunk was handed to the other thread.");
    }

    private SampleChunk Chunk(double stamp) => new(_source, _sent++, new double[4], new[] { stamp }, ClockOffset: 0, _clock.Now);
}

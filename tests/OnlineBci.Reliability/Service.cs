using OnlineBci.Core.Detection;

namespace OnlineBci.Reliability;

/// <summary>A row of the decision stream.</summary>
internal readonly record struct Row(double Stamp, float Decision, float WindowLlr, int Quality)
{
    public bool IsDecided => Quality < 2;

    public bool HasGap => (Quality & 2) != 0;

    public bool HasNoSignal => (Quality & 8) != 0;
}

/// <summary><c>online-bci run</c>, and a reader of its decisions.</summary>
internal sealed class Service : IDisposable
{
    private readonly ILslBackend _lsl;
    private readonly IInlet _decisions;

    public Service(BackendKind kind, string model, ILslBackend reader, params string[] more)
    {
        var output = Network.UniqueName("bci");
        _lsl = reader;
        string[] flags = ["--model", model, "--stream", Stream, "--output", output, "--backend", $"{kind}"];
        Process = new Child([Child.OnlineBci, "run", .. flags, .. more, .. Network.ScopeFlags]);
        try
        {
            var found = reader.Resolve(StreamQuery.Equal("name", output), 1, Check.Patience);
            Check.That(found.Count == 1, $"The service did not publish.\n{Process.RecentLog}");
            _decisions = reader.Connect(found[0], Check.Patience);
        }
        catch
        {
            Process.Dispose();
            throw;
        }
    }

    /// <summary>The name of the EEG stream that it waits for.</summary>
    public string Stream { get; } = Network.UniqueName("eeg");

    public Child Process { get; }

    /// <summary>Passes over rows until one is wanted.</summary>
    public Row Await(Func<Row, bool> wanted, string what)
    {
        var (values, stamp) = (new float[_decisions.Info.ChannelCount], new double[1]);
        var end = _lsl.Now + Check.Patience.TotalSeconds;
        while (_lsl.Now < end && _decisions.Pull<float>(values, stamp, Check.Patience) > 0)
        {
            var row = new Row(stamp[0], Decision: values[0], WindowLlr: values[3], Quality: (int)values[5]);
            Check.That(row.IsDecided || row.Decision == 0, "A flagged row says imagery.");
            if (wanted(row))
            {
                return row;
            }
        }

        throw new CheckFailedException($"The service never sent {what}.\n{Process.RecentLog}");
    }

    /// <summary>The seconds from a moment until a decision on later signal has arrived.</summary>
    public double SecondsToDecide(double since)
    {
        Await(row => row.IsDecided && row.Stamp > since, "a decision");
        return _lsl.Now - since;
    }

    /// <summary>The seconds from a moment until a later row that reports no signal has arrived.</summary>
    public double SecondsToNotice(double since)
    {
        Await(row => row.HasNoSignal && row.Stamp > since, "quality 8");
        return _lsl.Now - since;
    }

    public void Dispose()
    {
        _decisions.Dispose();
        Process.Dispose();
    }
}

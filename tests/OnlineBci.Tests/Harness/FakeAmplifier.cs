using OnlineBci.Lsl;

namespace OnlineBci.Tests.Harness;

/// <summary>An outlet in the test's process, with any description, stamps and samples. It sends as fast as it can.</summary>
internal sealed class FakeAmplifier : IDisposable
{
    private readonly ILslBackend _lsl;
    private readonly IOutlet _outlet;
    private long _sent;

    public FakeAmplifier(BackendKind backend, StreamInfo info)
    {
        _lsl = Backends.Open(backend);
        _outlet = _lsl.CreateOutlet(info);
    }

    public FakeAmplifier(BackendKind backend, Eeg eeg, string? name = null)
        : this(backend, Describe(eeg, name))
    {
    }

    public StreamInfo Info => _outlet.Info;

    public string Name => Info.Name;

    /// <summary>The local time at which the first sample is taken: when that is sent, or when this is first asked for.</summary>
    public double Start => field = field == 0 ? _lsl.Now : field;

    /// <summary>The local time at which the next sample to be sent is taken.</summary>
    public double Next => Start + (_sent / (TrueRate ?? Info.Rate));

    public double Now => _lsl.Now;

    /// <summary>The stamp for a sample taken some seconds after the first; by default, the true local time.</summary>
    public Func<double, double>? Stamp { get; set; }

    /// <summary>The rate of the stamps, where it is not the declared one.</summary>
    public double? TrueRate { get; init; }

    /// <summary>An ordinary EEG stream, with a source id of its own.</summary>
    public static StreamInfo Describe(Eeg eeg, string? name = null) =>
        new(name ?? Unique("eeg"), "EEG", eeg.Channels.Length, eeg.Rate, ChannelFormat.Float32, Unique("id")) { Channels = eeg.Channels };

    public static StreamInfo DescribeMarkers(ChannelFormat format = ChannelFormat.String, int channels = 1) =>
        new(Unique("cues"), "Markers", channels, 0, format, Unique("id"));

    public void WaitForReader() => Wait.Until(() => _outlet.HasReaders, () => $"Nothing connected to '{Name}'.");

    /// <summary>Sends samples that follow those sent so far, once the service has connected.</summary>
    public void Send(Eeg eeg)
    {
        WaitForReader();
        foreach (var chunk in eeg.Samples.Chunk(500))
        {
            double[] stamps = [.. chunk.Select(_ => _sent++ / (TrueRate ?? Info.Rate)).Select(Stamp ?? (time => Start + time))];
            _outlet.Push<double>([.. chunk.SelectMany(sample => sample)], stamps);
        }
    }

    /// <summary>Sends one marker, in the stream's format.</summary>
    public void Mark(double stamp, params string[] values)
    {
        WaitForReader();
        _outlet.Push(values, stamp);
    }

    public void Dispose()
    {
        _outlet.Dispose();
        _lsl.Dispose();
    }

    private static string Unique(string role) => OnlineBciProcess.UniqueName(role);
}

using OnlineBci.Core.Detection;
using OnlineBci.Core.Signals;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Live;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Tests.Sinks;

public sealed class SignalViewTests
{
    private const int Rate = 1000;
    private const int Chunk = 20;
    private const double Start = 100;

    private static readonly SignalViewSettings Screen = new([1], Seconds: 2, Columns: 100, HighPass: 0, Notch: 0);

    private readonly SinkSet _sinks = new(model: null);
    private readonly SignalViews _views;
    private StreamOpened _source = Stream(Rate, "Fc5.", "C3..");
    private long _sent;

    public SignalViewTests() => _views = new(_sinks);

    [Fact]
    public void A_column_has_two_points_and_keeps_a_spike_of_one_sample_at_its_time()
    {
        using var view = _views.Open(Screen);

        Send(2, time => Rhythm(time) + (time == 1.234 ? 500 : 0));

        var traces = Assert.Single(view.Read().OfType<TracesUpdate>());
        var points = Assert.Single(traces.Values);
        Assert.Equal(2 * Screen.Columns, points.Length);
        Assert.Equal(500 + Rhythm(1.234), points.Max()!.Value, 0.06);
        Assert.Equal(Start + 1.234, traces.Time + (traces.Step * Array.IndexOf(points, points.Max())), Screen.Seconds / Screen.Columns);
        Assert.Empty(view.Read());
    }

    [Fact]
    public void The_notch_takes_hum_from_the_traces_and_leaves_it_in_the_spectrum()
    {
        using var view = _views.Open(Screen with { Notch = 50 });

        Send(3, time => Rhythm(time) + (300 * double.SinPi(100 * time)));

        var updates = view.Read().ToArray();
        Assert.InRange(Points(updates).TakeLast(Screen.Columns).Max()!.Value, 19, 21);
        var spectrum = Assert.Single(updates.OfType<SpectrumUpdate>());
        Assert.Equal(50, spectrum.Frequencies[Array.IndexOf(spectrum.Median, spectrum.Median.Max())]);
        Assert.Equal(10 * Math.Log10(300 * 300 / 3), spectrum.Median.Max(), 0.1);
    }

    [Fact]
    public void A_view_that_is_not_read_for_a_minute_gets_only_the_last_seconds()
    {
        using var view = _views.Open(Screen);
        Send(1, Rhythm);
        Assert.NotEmpty(Points(view.Read()));

        Send(60, Rhythm);

        var traces = Assert.Single(view.Read().OfType<TracesUpdate>());
        Assert.True(traces.AfterGap);
        Assert.Equal(Start + 57, traces.Time, 0.01);
        Assert.Equal(4 * Screen.Columns, traces.Values[0].Length);
    }

    [Fact]
    public void The_ring_refuses_samples_that_it_has_overwritten()
    {
        var history = new SignalHistory();
        _sinks.Add(history);
        double[] value = new double[1], stamp = new double[1];

        Send(40, time => time);

        var ring = history.Samples!;
        var oldest = ring.Written - ring.Capacity;
        Assert.False(ring.TryRead(oldest - 1, [1], value, stamp));
        Assert.True(ring.TryRead(oldest, [1], value, stamp));
        Assert.Equal((7, Start + 7), (value[0], stamp[0]));
    }

    [Fact]
    public void Samples_are_kept_only_while_some_view_is_open()
    {
        var first = _views.Open(Screen);
        Send(1, Rhythm);
        var second = _views.Open(Screen);
        first.Dispose();
        Assert.Equal(Screen.Columns, Points(second.Read()).Length);

        second.Dispose();
        Send(1, Rhythm);

        using var third = _views.Open(Screen);
        Assert.Empty(second.Read());
        Assert.Empty(third.Read());
    }

    [Fact]
    public void Missing_samples_and_missing_numbers_break_the_trace()
    {
        using var view = _views.Open(Screen with { HighPass = 1 });

        Send(1, time => time is >= 0.5 and < 0.6 ? double.NaN : Rhythm(time));
        _sent += Rate;
        Send(1, Rhythm);

        TracesUpdate[] traces = [.. view.Read().OfType<TracesUpdate>()];
        Assert.Equal([(Start, true), (Start + 2, true)], traces.Select(one => (Math.Round(one.Time, 2), one.AfterGap)));
        Assert.Equal([10, 0], traces.Select(one => one.Values[0].Count(point => point is null)));
    }

    [Fact]
    public void Volts_without_a_unit_are_shown_as_microvolts()
    {
        using var view = _views.Open(Screen);

        Send(2, time => Rhythm(time) / 1e6);

        var updates = view.Read().ToArray();
        Assert.Equal(1e6, Assert.Single(updates.OfType<StreamUpdate>()).UnitScale, 1e-3);
        Assert.Equal(20, Points(updates).Max());
    }

    [Fact]
    public void Faults_of_the_signal_are_flagged_but_not_the_lack_of_a_model()
    {
        using var view = _views.Open(Screen);
        Send(1, Rhythm);

        _sinks.Write(new Decided(Decision.None(0, Quality.NoModel, 0), 101));
        _sinks.Write(new Decided(Decision.None(0, Quality.NoModel | Quality.NoSignal, 0), 102));
        _sinks.Write(new ChannelsRepaired(["EEG C3-Ref"], 103));

        Assert.Equal(
            [(102, (int)Quality.NoSignal, ""), (103.0, (int)Quality.Repaired, "1")],
            view.Read().OfType<FlagUpdate>().Select(flag => (flag.End, flag.Quality, string.Join(',', flag.Repaired))));
    }

    [Theory]
    [InlineData(Rate, false)]
    [InlineData(0, true)]
    [InlineData(1e12, true)]
    public void Another_stream_starts_the_screen_afresh(double rate, bool isRefused)
    {
        using var view = _views.Open(Screen with { Channels = [1, 0] });
        Send(1, Rhythm);
        Assert.Equal(["FC5", "C3"], view.Read().OfType<StreamUpdate>().Single().Channels.Select(channel => channel.Name));

        _source = Stream(rate, "Oz");
        Send(1, Rhythm);

        var updates = view.Read().ToArray();
        var stream = Assert.IsType<StreamUpdate>(updates[0]);
        Assert.Equal(isRefused ? [] : [0], stream.Shown);
        Assert.Equal((isRefused, isRefused), (stream.Problem is not null, Points(updates) is []));
    }

    private static double Rhythm(double time) => 20 * double.SinPi(20 * time);

    private static float?[] Points(IEnumerable<SignalUpdate> updates) =>
        [.. updates.OfType<TracesUpdate>().SelectMany(one => one.Values[0])];

    private static StreamOpened Stream(double rate, params string[] labels) =>
        new(new StreamInfo("EEG", "EEG", labels.Length, Rate, ChannelFormat.Float32, "id"))
        {
            Layout = new([.. labels.Select(label => new SignalChannel(label))], rate),
        };

    // The last channel carries the signal, and any other is flat.
    private void Send(int seconds, Func<double, double> signal)
    {
        var flat = new double[_source.Layout.Channels.Count - 1];
        for (var end = _sent + (seconds * Rate); _sent < end; _sent += Chunk)
        {
            double[] times = [.. Enumerable.Range(0, Chunk).Select(i => (double)(_sent + i) / Rate)];
            double[] values = [.. times.SelectMany(time => flat.Append(signal(time)))];
            _sinks.Write(new SampleChunk(_source, _sent, values, times, ClockOffset: Start, ArrivedAt: 0));
        }
    }
}

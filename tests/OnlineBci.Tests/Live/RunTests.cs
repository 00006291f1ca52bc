using OnlineBci.Lsl;

namespace OnlineBci.Tests.Live;

public sealed class RunTests(SimulatedPerson person)
{
    [Fact]
    public void The_service_waits_for_its_stream_and_flags_the_silence_before_and_after()
    {
        using var service = new RunningService(person.Model);
        var info = service.Reader.Info;
        Assert.Equal(("BCI", ChannelFormat.Float32, 2.0), (info.Type, info.Format, info.Rate));
        Assert.Equal(DecisionRow.Columns, info.Channels.Select(channel => channel.Label));

        AssertUndecided(DecisionRow.NoSignal, service.Reader.Next());
        service.Process.WaitForLog($"No EEG stream matches '{service.Stream}'");

        using var replay = service.Replay(person.Session, speed: 60);
        DecisionRow[] windows = [.. service.Reader.Windows().Take(person.Decoded.Count)];
        Assert.Contains(windows, row => row.Quality == 0);
        AssertUndecided(DecisionRow.NoSignal, service.Reader.Next());
    }

    [Fact]
    public void Without_a_model_the_rows_say_so_whether_or_not_EEG_flows()
    {
        using var service = new RunningService(model: null);
        AssertUndecided(DecisionRow.NoSignal | DecisionRow.NoModel, service.Reader.Next());

        using var replay = service.Replay(person.Session, speed: 1);
        AssertUndecided(DecisionRow.NoModel, service.Reader.Windows().First());
    }

    [Fact]
    public void A_stream_that_lacks_the_models_channels_is_flagged_and_the_service_stays_up()
    {
        using var folder = new TempFolder();
        using var service = new RunningService(person.Model);
        var recording = SimulatedPerson.Record(folder.File("few.edf"), seed: 3, seconds: 60, channels: 4);
        using var replay = service.Replay(recording, speed: 1);

        AssertUndecided(DecisionRow.NoModel, service.Reader.Windows().First());
        service.Process.WaitForLog("The signal lacks");
    }

    [Fact]
    public void Both_state_streams_carry_each_change_with_the_stamp_of_its_row()
    {
        var codeOf = new Dictionary<string, string> { ["rest"] = "33024", ["imagery"] = "33025", ["none"] = "33026" };
        using var service = new RunningService(person.Model);
        var markers = service.Reader.Connect($"{service.Output}-Markers");
        var codes = service.Reader.Connect($"{service.Output}-Codes");
        Assert.Equal((ChannelFormat.String, ChannelFormat.Int32), (markers.Info.Format, codes.Info.Format));
        using var replay = service.Replay(person.Session, speed: 60);

        var (seen, windows, state) = (new HashSet<string>(), 0, "none");
        foreach (var row in service.Reader.Rows().TakeWhile(_ => windows < person.Decoded.Count || state != "none"))
        {
            windows += row.Quality == DecisionRow.NoSignal ? 0 : 1;
            if (row.State != state)
            {
                seen.Add(state = row.State);
                Assert.Equal((state, row.Time), DecisionReader.NextMarker(markers));
                Assert.Equal((codeOf[state], row.Time), DecisionReader.NextMarker(codes));
            }
        }

        Assert.Equal(codeOf.Keys.Order(), seen.Order());
    }

    [Theory]
    [InlineData(Signals.Interrupt)]
    [InlineData(Signals.Terminate)]
    public void A_signal_stops_the_service_and_the_amplifier_cleanly(int signal)
    {
        using var service = new RunningService(person.Model);
        using var amplifier = OnlineBciProcess.Start(
            "simulate", "--name", service.Stream, "--channels", $"{SimulatedPerson.Channels}", "--speed", "5");
        _ = service.Reader.Rows().First(row => row.Quality == 0);

        var stopped = service.Process.Stop(signal).Succeeded();

        Assert.Contains("Stopped.", stopped.Log);
        Assert.Matches(@"\AThe page is at http://127\.0\.0\.1:\d+\z", stopped.Output);
        amplifier.Stop(signal).Succeeded();
    }

    private static void AssertUndecided(int quality, DecisionRow row) =>
        Assert.Equal(new DecisionRow(row.Time, 0, 0.5f, 0, 0, 0, quality, row.J), row);
}

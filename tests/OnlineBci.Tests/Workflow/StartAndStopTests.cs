using Microsoft.Extensions.Logging;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Tests.Field;

namespace OnlineBci.Tests.Workflow;

/// <summary>What the service tells its operator as it starts and as it stops.</summary>
public sealed class StartAndStopTests(SimulatedPerson person) : FieldTests(person), IDisposable
{
    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Theory]
    [InlineData("notes.txt")]
    [InlineData("notes.txt/runs")]
    public void A_file_is_refused_as_the_data_folder(string folder)
    {
        File.WriteAllText(_data.File("notes.txt"), "");

        OnlineBciProcess.Run("run", "--data", _data.File(folder)).Refused("notes.txt' is a file", "--data");
    }

    [Theory]
    [OnBothBackends]
    public void Only_the_service_whose_output_name_is_taken_warns(BackendKind backend)
    {
        using var other = new FakeAmplifier(backend, FakeAmplifier.DescribeMarkers());
        var free = new Wiring(OnlineBciProcess.UniqueName("eeg"), "");
        using var service = OnlineBciProcess.Start(
            ["run", "--backend", $"{backend}", "--urls", "http://127.0.0.1:0"],
            ("ONLINEBCI_Amplifiers__0__Stream", free.Stream),
            ("ONLINEBCI_Amplifiers__0__Output", free.Output),
            ("ONLINEBCI_Amplifiers__1__Stream", free.Stream),
            ("ONLINEBCI_Amplifiers__1__Output", other.Name));

        service.WaitForLog("Another stream is also called");

        Assert.Matches($"'{other.Name}'.*--output", Assert.Single(service.Log.Split('\n'), line => line.Contains("Another stream")));
    }

    [Fact]
    public void Stopping_during_a_run_says_where_it_is_and_how_to_fit_it()
    {
        using var service = new RunningService(
            null, flags: ["--data", _data.Path, "--urls", "http://127.0.0.1:0", "--mi", "S  1", "--rest", "769", "--trial-seconds", "3.5"]);

        var log = service.Process.Stop().Succeeded().Log;

        var line = Assert.Single(log.Split('\n'), line => line.Contains("The run was cut short"));
        Assert.Contains(Assert.Single(Directory.GetFiles(_data.Path)), line);
        Assert.Contains("--mi \"S  1\" --rest 769 --out model.json --trial-seconds 3.5", line);
    }

    [Fact]
    public void Only_a_fit_that_is_not_over_says_how_to_make_up_for_it()
    {
        var (log, run) = (new Lines(), _data.File("a-calibration.xdf"));
        File.Copy(Person.Calibration, run);
        var options = new WorkflowOptions(new(_data.Path, TimeProvider.System), new(), (_, _, path) => path, AtStart: null);
        using var fit = new BackgroundFit([run], new(["770"], ["769"]), options, _data.File("model.json"), log);

        fit.Abandon();
        fit.Run();
        fit.Abandon();

        var line = Assert.Single(log, line => line.Contains("The fit was cut short"));
        Assert.Contains($"'{run}'", line);
        Assert.Matches("online-bci calibrate .*a-calibration.xdf\"? --mi mi --rest rest", line);
    }

    [Fact]
    public void Files_are_named_by_the_time_that_the_service_is_given()
    {
        var wiring = new Wiring(OnlineBciProcess.UniqueName("eeg"), "") { Record = _data.File("{time}.xdf") };
        (string, string?)[] more = [("Data", _data.Path), ("Protocol:Mi", "770"), ("Protocol:Rest", "769")];

        new HostedService(BackendKind.Managed, [wiring], more, new StoppedCalendar()).Dispose();

        Assert.Equal(
            ["2031-02-03_04-05-06-markers.xdf", "2031-02-03_04-05-06.xdf"],
            Directory.GetFiles(_data.Path).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void All_bad_settings_are_told_at_once_before_any_file_is_made()
    {
        using var service = OnlineBciProcess.Start(
            ["run", "--osc", "9000", "--trials", "1", "--model", _data.File("none.json"), "--record", _data.File("session.xdf")],
            ("ONLINEBCI_Serilog__WriteTo__Console__Name", "File"),
            ("ONLINEBCI_Serilog__WriteTo__Console__Args__path", _data.File("service.log")));

        service.WaitForExit().Refused("a host and a port", "choose 5 to 1000", "no such model");

        Assert.Empty(Directory.GetFiles(_data.Path));
    }

    private sealed class StoppedCalendar : TimeProvider
    {
        public override TimeZoneInfo LocalTimeZone => TimeZoneInfo.Utc;

        public override DateTimeOffset GetUtcNow() => new(2031, 2, 3, 4, 5, 6, TimeSpan.Zero);
    }

    private sealed class Lines : List<string>, ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Add(formatter(state, exception));
    }
}

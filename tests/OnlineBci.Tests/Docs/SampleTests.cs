using System.Globalization;
using Microsoft.Playwright;
using OnlineBci.Tests.Page;

namespace OnlineBci.Tests.Docs;

public sealed class SampleTests(SampleDemo demo, SimulatedPerson person) : IClassFixture<SampleDemo>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_bar_is_long_during_imagery_and_short_at_rest()
    {
        using var bar = new ChildProcess(_folder.Path, [.. ChildProcess.Dotnet("FeedbackBar"), demo.Output]);

        bar.WaitFor(@"\[#{21,} *\] [01]\.\d\d imagery");
        bar.WaitFor(@"\[#{0,19} +\] 0\.\d\d rest");
    }

    [Fact]
    public void Imagery_rows_the_boat_from_the_shore()
    {
        Shared.RequireLiblsl();
        var python = Shared.RequireProgram("python3");
        File.WriteAllLines(
            _folder.File("lsl_api.cfg"),
            ["[multicast]", "ResolveScope = machine", "[ports]", "IPv6 = disable", "[lab]", "KnownPeers = {127.0.0.1}"]);
        (string, string)[] loopback =
            [("LSLAPICFG", _folder.File("lsl_api.cfg")), ("PYLSL_LIB", Environment.GetEnvironmentVariable("LSL_LIB")!)];
        using var probe = new ChildProcess(_folder.Path, [python, "-c", "import pylsl"], loopback);
        Assert.SkipUnless(probe.WaitForExit() == 0, "python3 has no pylsl.");

        using var boat = new ChildProcess(_folder.Path, [python, $"{Shared.Checkout}/samples/python/rowing.py", demo.Output], loopback);

        boat.WaitFor(@"\|~+\\__/~+\| crossings: 0  [01]\.\d\d imagery");
    }

    [Fact]
    public async Task The_balloon_is_high_during_imagery_and_low_at_rest()
    {
        await using var chromium = await Chromium.LaunchAsync(Chromium.Require(), demo.Process);
        var page = await chromium.OpenAsync();

        // Without a graphics card, the animation would take a core.
        await page.EmulateMediaAsync(new() { ReducedMotion = ReducedMotion.Reduce });

        await page.GotoAsync($"{demo.Origin}/?port={new Uri(page.Url).Port}");

        const string State = "document.querySelector('p').textContent";
        const string Top = "document.querySelector('svg').getBoundingClientRect().top / innerHeight";
        await page.WaitForFunctionAsync($"{State} === 'imagery' && {Top} < 0.4", null, new() { PollingInterval = 200 });
        await page.WaitForFunctionAsync($"{State} === 'rest' && {Top} > 0.5", null, new() { PollingInterval = 200 });
    }

    [Fact]
    public void The_libraries_decide_as_the_program_does()
    {
        using var sample = new ChildProcess(
            _folder.Path, [.. ChildProcess.Dotnet("CalibrateAndDecode"), person.Calibration, person.Session, "model.json"]);

        Assert.True(sample.WaitForExit() == 0, sample.Text);
        var rows = sample.Text.Split('\n').Select(line => line.Split("  ")).Where(cells => cells is [_, _, "imagery" or "rest"]);
        Assert.Equal(
            person.Decoded.Select(row => (double)row.Probability),
            rows.Select(cells => double.Parse(cells[1], CultureInfo.InvariantCulture)),
            (exact, rounded) => Math.Abs(exact - rounded) < 0.01);
    }
}

using System.Text.RegularExpressions;
using Microsoft.Playwright;
using OnlineBci.Recordings;
using static Microsoft.Playwright.Assertions;

namespace OnlineBci.Tests.Page;

public sealed class PageTests
{
    private const string AnyPort = "http://127.0.0.1:0";

    private readonly string _executable = Chromium.Require();

    [Fact]
    public async Task A_newcomer_goes_from_the_monitor_through_calibration_to_feedback()
    {
        using var demo = StartDemo();
        await using var chromium = await Chromium.LaunchAsync(_executable, demo);
        var page = await chromium.OpenAsync();

        await Expect(page.Locator("#simulated")).ToBeVisibleAsync();
        await Expect(page.Locator("#state")).ToHaveTextAsync(new Regex("Imagery|Rest"));
        await Expect(page.Locator("#scalp .electrode")).ToHaveCountAsync(74);
        Assert.Equal(0, await page.Locator("main").EvaluateAsync<int>("main => main.scrollHeight - main.clientHeight"));

        await AddParticipantAsync(page, "P01");
        await StartRunAsync(page, "Calibration", baselineSeconds: "6");
        await Expect(page.Locator("#stage-message")).ToContainTextAsync("Rest with closed eyes");
        await Expect(page.Locator("#calibration-outcome")).ToContainTextAsync("Done. 12 trials are kept");
        await Expect(page.Locator("#fit-verdict")).ToContainTextAsync("held-out AUC");
        await Expect(page.FrameLocator("#report iframe").Locator(".verdict")).ToBeVisibleAsync();
        await PressAsync(page, AriaRole.Button, "Use this model");
        await Expect(page.Locator("#fit-use")).ToContainTextAsync("In use");
        await Expect(page.Locator("#recordings input:checked")).ToHaveCountAsync(2);
        var calibration = await page.Locator("#recordings input:checked[value*='task-calibration']").InputValueAsync();

        await StartRunAsync(page, "Feedback");
        await page.WaitForFunctionAsync("() => Math.abs(document.getElementById('cursor').style.getPropertyValue('--height')) > 0.2");
        await Expect(page.Locator("#stage-count")).ToHaveTextAsync(new Regex(@"Trial ([3-9]|1\d) of 12"));
        await page.Keyboard.PressAsync("Escape");
        await Expect(page.Locator("#feedback-outcome")).ToContainTextAsync("The run was stopped.");
        var (hits, trials) = (await page.Locator("#hit-trials .hit").CountAsync(), await page.Locator("#hit-trials li").CountAsync());
        await Expect(page.Locator("#feedback-outcome")).ToContainTextAsync($" {trials} trials are kept");
        await Expect(page.Locator("#hit-rate")).ToHaveTextAsync($"{Math.Round(100.0 * hits / trials, MidpointRounding.AwayFromZero)}%");

        await Expect(page.Locator("#run-scores")).ToContainTextAsync($"{hits} of {trials}");

        await PressAsync(page, AriaRole.Button, "Add these trials to the calibration");
        await Expect(page.Locator("#fit-use")).ToHaveTextAsync("Use this model");
        await Expect(page.Locator("#fit-use")).ToBeVisibleAsync();
        var fit = await page.EvaluateAsync("async () => (await (await fetch('/api/status')).json()).fit");
        var figures = fit!.Value.GetProperty("figures");
        Assert.Equal(calibration, fit.Value.GetProperty("recordings")[0].GetString());
        Assert.InRange(figures.GetProperty("imageryTrials").GetInt32() + figures.GetProperty("restTrials").GetInt32(), 13, 12 + trials);

        await PressAsync(page, AriaRole.Link, "Participants");
        await Expect(page.Locator("#session-rows")).ToContainTextAsync($"{figures.GetProperty("auc").GetDouble():0.00} (");
        await Expect(page.Locator("#progress-plot .hits.point")).ToHaveCountAsync(1);
        await AddParticipantAsync(page, "P02");
        await Expect(page.Locator("#troubles")).ToContainTextAsync("The model is another person's");
        await PressAsync(page, AriaRole.Link, "Calibration");
        await Expect(page.Locator("#recordings li")).ToHaveCountAsync(0);
        var warning = new TaskCompletionSource<IDialog>();
        page.Dialog += (_, dialog) => warning.SetResult(dialog);
        var pressed = PressAsync(page, AriaRole.Button, "Use this model");
        var asked = await warning.Task.WaitAsync(Wait.Patience, TestContext.Current.CancellationToken);
        Assert.Contains("is the model of P01", asked.Message);
        await Task.WhenAll(asked.DismissAsync(), pressed);
        Assert.Empty(chromium.Complaints);

        demo.Stop().Succeeded();
        await PressAsync(page, AriaRole.Link, "Monitor");
        await Expect(page.Locator("#state")).ToHaveTextAsync("No service");
        await Expect(page.Locator("#probability")).ToHaveTextAsync("–");
    }

    [Fact]
    public async Task A_hostile_name_stays_text_and_a_closed_tab_or_a_lost_amplifier_keeps_the_trials()
    {
        var (name, output) = (OnlineBciProcess.UniqueName("<img src=x onerror=alert(1)>"), OnlineBciProcess.UniqueName("bci"));
        using var data = new TempFolder();
        using var amplifier = OnlineBciProcess.Start("simulate", "--name", name, "--channels", "8", "--follow", $"{output}-Cues");
        using var service = OnlineBciProcess.Start("run", "--stream", name, "--output", output, "--urls", AnyPort, "--data", data.Path);
        await using var chromium = await Chromium.LaunchAsync(_executable, service);
        var page = await chromium.OpenAsync();

        await Expect(page.Locator("#stream-name")).ToHaveTextAsync(name);
        await PressAsync(page, AriaRole.Button, "Switch stream");
        await Expect(page.Locator("#stream-list").GetByText(name, new() { Exact = true })).ToBeVisibleAsync();
        await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
        await page.Keyboard.PressAsync("Escape");

        await StartRunAsync(page, "Calibration");
        await Expect(page.Locator("#run-progress")).ToContainTextAsync(new Regex(" [1-9] (imagery|rest)"));
        await page.CloseAsync(new() { RunBeforeUnload = true });

        // The service would end an abandoned run by itself, but only after 90 s.
        page = await chromium.OpenAsync();
        await Expect(page.Locator("#stream-name")).ToHaveTextAsync(name);
        await Expect(page.Locator("#run-bar")).ToBeHiddenAsync(new() { Timeout = 60_000 });
        var cues = CuesOf(Assert.Single(Directory.GetFiles(data.Path, "*.xdf")));
        Assert.Matches("^start ((mi|rest) pause )+(mi |rest )?end$", cues);

        await StartRunAsync(page, "Calibration", trialSeconds: "30");
        await Expect(page.Locator("#target")).ToBeVisibleAsync();
        amplifier.Stop();
        await Expect(page.Locator("#calibration-outcome")).ToContainTextAsync("The amplifier was lost, so the run stopped. 0 trials");
        Assert.Empty(chromium.Complaints);
    }

    private static async Task AddParticipantAsync(IPage page, string code)
    {
        await PressAsync(page, AriaRole.Link, "Participants");
        await page.GetByLabel("Code").FillAsync(code);
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Combobox, new() { Name = "Participant" })).ToHaveValueAsync(code);
    }

    private static OnlineBciProcess StartDemo() =>
        OnlineBciProcess.Start("demo", "--seconds", "0", "--output", OnlineBciProcess.UniqueName("bci"), "--urls", AnyPort);

    private static string CuesOf(string path) => string.Join(' ', Recording.Open(path).Cues.Select(cue => cue.Label));

    private static async Task StartRunAsync(IPage page, string view, string trialSeconds = "2.1", string baselineSeconds = "0")
    {
        await PressAsync(page, AriaRole.Link, view);
        var form = page.Locator($"#{view.ToLowerInvariant()}-form");
        await form.GetByLabel("Trials per state").FillAsync("6");
        await form.GetByLabel("Trial, s").FillAsync(trialSeconds);
        await form.GetByLabel("Pause, s").FillAsync("0.5");
        if (view == "Calibration")
        {
            await form.GetByLabel("Baseline with open").FillAsync(baselineSeconds);
        }

        await PressAsync(page, AriaRole.Button, $"Start {view}");
    }

    // Every control is worked by keyboard, and found by the name that a screen reader gives it.
    private static Task PressAsync(IPage page, AriaRole role, string name) =>
        page.GetByRole(role, new() { Name = name }).PressAsync("Enter");
}

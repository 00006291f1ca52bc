using Microsoft.Playwright;
using OnlineBci.Recordings.Files;
using static Microsoft.Playwright.Assertions;

namespace OnlineBci.Tests.Page;

public sealed class SmoothFitTests(SimulatedPerson person)
{
    [Fact]
    public async Task A_fit_is_cancelled_by_keyboard_and_made_again_for_smooth_feedback()
    {
        var executable = Chromium.Require();
        using var data = new TempFolder();
        File.Copy(person.Calibration, data.File("short.edf"));
        SimulatedPerson.Record(data.File("long.edf"), seed: 5, seconds: 600, channels: 64);
        using var service = OnlineBciProcess.Start(
            "run", "--stream", OnlineBciProcess.UniqueName("eeg"), "--output", OnlineBciProcess.UniqueName("bci"),
            "--urls", "http://127.0.0.1:0", "--data", data.Path);
        await using var chromium = await Chromium.LaunchAsync(executable, service);
        var page = await chromium.OpenAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Calibration" }).PressAsync("Enter");
        await page.GetByLabel("Smooth feedback").PressAsync("Space");

        await page.GetByLabel("long.edf").PressAsync("Space");
        await page.Locator("#recordings-fit").PressAsync("Enter");
        await page.GetByRole(AriaRole.Button, new() { Name = "Cancel the fit" }).PressAsync("Enter");

        await Expect(page.Locator("#fit-verdict")).ToHaveTextAsync("The fit was cancelled");
        await Expect(page.Locator("#fit-verdict")).ToBeFocusedAsync();
        await Expect(page.Locator("#fit-cancel")).ToBeHiddenAsync();

        await page.GetByLabel("long.edf").PressAsync("Space");
        await page.GetByLabel("short.edf").PressAsync("Space");
        await page.Locator("#recordings-fit").PressAsync("Enter");

        await Expect(page.Locator("#fit-verdict")).ToContainTextAsync("held-out AUC");
        Assert.Equal(0.0625, ModelFile.Load(Assert.Single(Directory.GetFiles(data.Path, "*-model.json"))).Settings.HopSeconds);
        Assert.Equal(2, Directory.GetFiles(data.Path, "*.edf").Length);
        Assert.Empty(chromium.Complaints);
    }
}

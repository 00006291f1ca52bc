using Microsoft.Playwright;
using OnlineBci.Recordings.Files;
using static Microsoft.Playwright.Assertions;

namespace OnlineBci.Tests.Page;

public sealed class WarmupTests(SimulatedPerson person)
{
    [Fact]
    public async Task An_earlier_model_is_offered_adapted_and_put_in_use()
    {
        var executable = Chromium.Require();
        var (name, output) = (OnlineBciProcess.UniqueName("eeg"), OnlineBciProcess.UniqueName("bci"));
        using var data = new TempFolder();
        File.Copy(person.Model, data.File("yesterday.json"));
        using var amplifier = OnlineBciProcess.Start("simulate", "--name", name, "--channels", "16", "--follow", $"{output}-Cues");
        using var service = OnlineBciProcess.Start(
            "run", "--stream", name, "--output", output, "--urls", "http://127.0.0.1:0", "--data", data.Path, "--trial-seconds", "2.1");
        await using var chromium = await Chromium.LaunchAsync(executable, service);
        var page = await chromium.OpenAsync();
        await Expect(page.Locator("#scalp .electrode")).ToHaveCountAsync(16);

        await page.GetByRole(AriaRole.Link, new() { Name = "Calibration" }).PressAsync("Enter");
        await Expect(page.Locator("#warmup-model")).ToContainTextAsync("yesterday.json");
        await page.GetByRole(AriaRole.Button, new() { Name = "Start warm-up" }).PressAsync("Enter");

        await Expect(page.Locator("#fit-remarks")).ToContainTextAsync("Adapted to 8 trials");
        await Expect(page.Locator("#fit-use")).ToContainTextAsync("In use");
        var adapted = ModelFile.Load(Assert.Single(Directory.GetFiles(data.Path, "*-model.json")));
        Assert.NotEqual(ModelFile.Load(person.Model).ToJson(), adapted.ToJson());
        Assert.Empty(chromium.Complaints);
    }
}

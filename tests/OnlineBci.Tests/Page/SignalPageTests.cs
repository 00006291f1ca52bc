using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using OnlineBci.Lsl;
using static Microsoft.Playwright.Assertions;

namespace OnlineBci.Tests.Page;

public sealed class SignalPageTests(SimulatedPerson person)
{
    private const string Ink = "r + g + b < 250 && a > 200";
    private const string ImageryBand = "r > 190 && b < 30 && a < 60 && a > 0";
    private const string RepairFrame = "r === 0x7b && g === 0x32 && b === 0x94";

    private readonly string _executable = Chromium.Require();

    [Fact]
    public async Task The_operator_sees_and_adjusts_the_EEG_without_a_model_and_by_keyboard()
    {
        var name = OnlineBciProcess.UniqueName("eeg");
        using var data = new TempFolder();
        using var amplifier = OnlineBciProcess.Start("simulate", "--name", name);
        using var service = Serve(name, data);
        await using var chromium = await Chromium.LaunchAsync(_executable, service);
        var page = await chromium.OpenAsync();
        var sockets = new ConcurrentQueue<IWebSocket>();
        page.WebSocket += (_, socket) => sockets.Enqueue(socket);

        await WaitForPixelsAsync(page, "EEG traces", Ink, 3000);
        await WaitForPixelsAsync(page, "Spectrum", Ink, 200);
        await page.GetByLabel("Notch").PressAsync("ArrowDown");
        await page.GetByLabel("Span").PressAsync("ArrowUp");
        await PressAsync(page, "Channels:");
        await PressAsync(page, "None");
        await page.GetByRole(AriaRole.Checkbox, new() { Name = "C3", Exact = true }).PressAsync("Space");
        Wait.Until(() => sockets.Any(one => Regex.IsMatch(one.Url, @"channels=\d+&seconds=5&highPass=1&notch=50&")), () => "Not asked.");
        await PressAsync(page, "All EEG");
        await page.GetByLabel("At once").PressAsync("End");
        await page.Keyboard.PressAsync("Escape");
        await PressAsync(page, "Previous channels");
        await Expect(page.Locator("#channels-open")).ToHaveTextAsync("Channels: 74 of 74");
        await Expect(page.Locator("#channels-page")).ToHaveTextAsync("3/3");

        await Expect(page.Locator("#scalp-labels").GetByText("C3", new() { Exact = true })).ToBeVisibleAsync();
        Assert.Empty(await page.Locator("#scalp-labels text").EvaluateAllAsync<string[]>("""
            names => names.filter(a => names.some(b => a !== b
              && Math.abs(a.getAttribute("y") - b.getAttribute("y")) < 0.8 * a.getAttribute("font-size")
              && Math.abs(a.getAttribute("x") - b.getAttribute("x")) < (a.getBBox().width + b.getBBox().width) / 2)).map(a => a.textContent)
            """));

        await page.GetByRole(AriaRole.Link, new() { Name = "Feedback" }).PressAsync("Enter");
        Wait.Until(() => sockets.All(one => one.IsClosed || !one.Url.Contains("signals")), () => "A hidden view still gets traces.");
        Assert.Empty(chromium.Complaints);
    }

    [Fact]
    public async Task A_repaired_channel_and_a_cue_that_the_operator_names_are_marked()
    {
        const string Label = "<b>T1</b>";
        using var data = new TempFolder();
        using var amplifier = new FakeAmplifier(BackendKind.Managed, person.Eeg);
        using var markers = new FakeAmplifier(BackendKind.Managed, FakeAmplifier.DescribeMarkers());
        using var service = Serve(amplifier.Name, data, "--model", person.Model, "--markers", markers.Name);
        await using var chromium = await Chromium.LaunchAsync(_executable, service);
        var page = await chromium.OpenAsync();
        await page.GetByLabel("Span").SelectOptionAsync("30");

        // The page asks for channels once it has heard of the stream, and by then it hears cues too.
        var channels = page.Locator("#channels-open");
        var second = 0;
        for (; !(await channels.InnerTextAsync()).Contains("16 of 16"); second++)
        {
            amplifier.Send(person.Eeg.Between(second, second + 1));
            await page.WaitForTimeoutAsync(1000);
        }

        markers.Mark(amplifier.Next, Label);
        amplifier.Send(person.Eeg.Between(second, second + 6).Changed((value, channel, _) => channel == 2 ? 0 : value));

        await Expect(page.Locator("#eeg-note")).ToHaveTextAsync($"Repaired: {person.Eeg.Channels[2].Label}.", new() { IgnoreCase = true });
        await WaitForPixelsAsync(page, "EEG traces", RepairFrame, 20);
        await PressAsync(page, "Name cues");
        await page.GetByLabel($"Meaning of {Label}").PressAsync("ArrowDown");
        await page.Keyboard.PressAsync("Escape");
        await WaitForPixelsAsync(page, "EEG traces", ImageryBand, 5000);
        await WaitForPixelsAsync(page, "The log-likelihood ratio and the cues of the last minute", ImageryBand, 1000);
        Assert.Empty(chromium.Complaints);
    }

    private static OnlineBciProcess Serve(string stream, TempFolder data, params string[] more) => OnlineBciProcess.Start(
        ["run", "--stream", stream, "--output", OnlineBciProcess.UniqueName("bci"), "--urls", "http://127.0.0.1:0", "--data", data.Path,
            .. more]);

    private static Task PressAsync(IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name }).PressAsync("Enter");

    // The pixels are read from a copy, since Chromium warns of a canvas that is read often.
    private static async Task WaitForPixelsAsync(IPage page, string plot, string condition, int count)
    {
        var canvas = page.GetByRole(AriaRole.Img, new() { Name = plot, Exact = true });
        var deadline = DateTime.UtcNow + Wait.Patience;
        var script = $$"""
            canvas => {
              const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
              pen.drawImage(canvas, 0, 0);
              const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
              const matches = (r, g, b, a) => {{condition}};
              return data.filter((_, i) => i % 4 === 0 && matches(data[i], data[i + 1], data[i + 2], data[i + 3])).length;
            }
            """;
        while (await canvas.EvaluateAsync<int>(script) is var found && found < count)
        {
            Assert.True(DateTime.UtcNow < deadline, $"'{plot}' has {found} of {count} pixels with {condition}.");
            await page.WaitForTimeoutAsync(200);
        }
    }
}

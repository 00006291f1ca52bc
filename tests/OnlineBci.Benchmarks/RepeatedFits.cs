using System.Net;
using System.Net.Http.Json;

namespace OnlineBci.Benchmarks;

/// <summary>Keeps a running service calibrating, as an operator would who pressed Fit again as soon as it was done.</summary>
internal sealed class RepeatedFits(TempFolder data)
{
    private const string Recording = "calibration.xdf";

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(250);

    /// <summary>Puts eight minutes of cued EEG into the service's data folder.</summary>
    public void Prepare() => Child.Run([Child.OnlineBci, "simulate", "--seconds", "480", "--out", data.File(Recording)]);

    /// <summary>Asks for one fit after another until some work has ended, and checks that models came of it.</summary>
    public void RunUntil(Task work, string address)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address) };
        do
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "/api/fit");
            request.Content = JsonContent.Create(new { recordings = (string[])[Recording], mi = "mi", rest = "rest" });
            using var answer = http.Send(request);
            Check.That(answer.StatusCode is HttpStatusCode.Accepted or HttpStatusCode.Conflict, $"A fit was refused: {answer.StatusCode}.");
        }
        while (!work.Wait(Retry));

        var models = Directory.GetFiles(data.Path, "*-model.json").Length;
        Check.That(models > 0, "No fit ended. Give the run more seconds.");
        Console.WriteLine($"{models} models were fitted meanwhile.");
    }
}

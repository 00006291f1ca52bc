using System.Globalization;
using OnlineBci.Sessions.Live;

namespace OnlineBci.Api;

/// <summary>The parameters of <c>/api/signals</c>. They are read here, so that a refusal can name the one that is wrong.</summary>
internal static class SignalQuery
{
    public static SignalViewSettings Read(IQueryCollection query) => new(
        [.. $"{query["channels"]}".Split(',', StringSplitOptions.RemoveEmptyEntries).Select(text => Whole("channels", text))],
        Seconds: Number("seconds", query["seconds"]) ?? 10,
        Columns: (string?)query["columns"] is { } columns ? Whole("columns", columns) : 1000,
        HighPass: Number("highPass", query["highPass"]) ?? 1,
        Notch: Number("notch", query["notch"]) ?? 0);

    private static int Whole(string name, string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number)
        ? number
        : throw new HttpProblem(400, $"The parameter {name} holds something other than a whole number. See /api/openapi.json.");

    private static double? Number(string name, string? text) => text is null ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : throw new HttpProblem(400, $"The parameter {name} is not a number. Write it like 0.5; see /api/openapi.json.");
}

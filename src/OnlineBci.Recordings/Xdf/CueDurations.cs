using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Nodes;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>
/// A marker stream holds bare labels, as other programs expect. The durations go in a stream of text beside it, on LSL and in XDF:
/// <c>{"cue":"mi","duration":4}</c>, stamped like the cue.
/// </summary>
[Experimental("OBCI001")]
public static class CueDurations
{
    /// <summary>The content type of that stream.</summary>
    public const string Type = "OnlineBci-Durations";

    /// <summary>Its name, from that of the marker stream.</summary>
    public static string NameFor(string markers) => $"{markers}-Durations";

    /// <summary>The sample for a cue.</summary>
    public static string Encode(Cue cue) =>
        new JsonObject { ["cue"] = cue.Label, ["duration"] = double.IsFinite(cue.Duration) ? cue.Duration : 0 }.ToJsonString();

    /// <summary>The cue that a sample describes; null if it describes none.</summary>
    public static Cue? Decode(string text, double stamp)
    {
        try
        {
            using var json = JsonDocument.Parse(text);
            return json.RootElement.GetProperty("cue").GetString() is { } label
                && json.RootElement.GetProperty("duration").GetDouble() is >= 0 and < double.PositiveInfinity and var seconds
                ? new(stamp, label, seconds)
                : null;
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }
}

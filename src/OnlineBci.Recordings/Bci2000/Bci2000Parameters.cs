using System.Text.RegularExpressions;

namespace OnlineBci.Recordings.Bci2000;

/// <summary>A number and the unit written after it, as in <c>256Hz</c> or <c>0.1muV</c>.</summary>
internal readonly partial record struct Quantity(double Value, string Unit)
{
    public static Quantity? Parse(string text) =>
        Parts().Match(text) is { Success: true } match && LenientText.Number(match.Groups[1].ValueSpan) is { } value
            ? new(value, match.Groups[2].Value)
            : null;

    [GeneratedRegex(@"^([-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?)(\p{L}.*)?$", RegexOptions.NonBacktracking)]
    private static partial Regex Parts();
}

/// <summary>The parameter lines of a header, each of the form <c>Section type Name= values default low high // comment</c>.</summary>
internal sealed class Bci2000Parameters(string text)
{
    /// <summary>The value of a parameter; empty if it is missing.</summary>
    public string Value(string name) => Words(name, most: 1).FirstOrDefault("");

    /// <summary>The first values of a list. It begins with its length, or with a label for each value in brackets.</summary>
    public string[] List(string name, int most)
    {
        var words = Words(name, (2 * Bci2000Header.MaxChannels) + 2);
        if (words is [['{' or '[' or '(' or '<', ..], ..])
        {
            var close = words.FindIndex(word => word is [.., '}' or ']' or ')' or '>']);
            var labels = words.Take(close + 1).Count(word => word.AsSpan().Trim("{}[]()<>").Length > 0);
            return [.. words.Skip(close + 1).Take(Math.Min(labels, most)).Select(Unescape)];
        }

        return words is [var first, ..] && int.TryParse(first, out var length)
            ? [.. words.Skip(1).Take(Math.Min(length, most)).Select(Unescape)]
            : [];
    }

    // Bytes are escaped as in a URL, but a lone % is an empty text and %% a percent sign.
    private static string Unescape(string word) =>
        word is "%" or "%0" or "%00" ? "" : Uri.UnescapeDataString(word.Replace("%%", "%25").Replace("%B5", "µ"));

    private List<string> Words(string name, int most)
    {
        var words = new List<string>();
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            var sign = line.IndexOf('=');
            var before = line[..Math.Max(sign, 0)].TrimEnd();
            if (!before[(before.LastIndexOfAny(' ', '\t') + 1)..].Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var values = line[(sign + 1)..];
            foreach (var range in values.SplitAny(' ', '\t'))
            {
                if (words.Count == most || values[range].StartsWith("//"))
                {
                    break;
                }

                if (!values[range].IsEmpty)
                {
                    words.Add(values[range].ToString());
                }
            }

            break;
        }

        return words;
    }
}

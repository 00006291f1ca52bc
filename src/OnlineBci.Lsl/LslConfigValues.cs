using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace OnlineBci.Lsl;

/// <summary>Reads the values of <c>lsl_api.cfg</c> as liblsl does, and warns where that is not what their writer can have meant.</summary>
internal sealed partial class LslConfigValues(Dictionary<string, ConfigEntry> entries)
{
    public Dictionary<string, ConfigEntry> Entries => entries;

    public List<string> Warnings { get; } = [];

    /// <summary>.NET also takes forms such as "127.1" and "[::1]:80", which liblsl refuses.</summary>
    public static IPAddress? Address(string text) =>
        IPAddress.TryParse(text, out var address)
            && (address.AddressFamily == AddressFamily.InterNetwork ? address.ToString() == text : !text.Contains('['))
            ? address
            : null;

    public string Text(string key, string fallback) => Find(key) ?? fallback;

    public string? Find(string key)
    {
        if (entries.TryGetValue(key, out var entry))
        {
            return entry.Value;
        }

        var name = key[key.IndexOf('.')..];
        if (entries.FirstOrDefault(other => $".{other.Key}".EndsWith(name, StringComparison.OrdinalIgnoreCase)).Value is { } misplaced)
        {
            Warnings.Add(
                $"Line {misplaced.Line} has no effect. Write {name[1..]} in exactly this spelling, under [{key[..^name.Length]}].");
        }

        return null;
    }

    public string[] List(string key, string fallback = "{}")
    {
        if (Text(key, fallback) is ['{', .. var items, '}'])
        {
            return items.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        }

        Warn(key, "which LSL reads as an empty list. Write it as {a, b}, with nothing after the braces.");
        return [];
    }

    /// <summary>The digits that the value starts with, or 0 without any.</summary>
    public int Number(string key, int fallback)
    {
        if (Find(key) is not { } text)
        {
            return fallback;
        }

        var digits = LeadingNumber().Match(text).Value;
        var number = digits.Length == 0 ? 0 : int.CreateSaturating(double.Parse(digits, CultureInfo.InvariantCulture));
        if (digits.Length == 0 || text[digits.Length..].TrimStart() is not ([] or [';' or '#', ..]))
        {
            Warn(key, FormattableString.Invariant($"which LSL reads as {number}. Write a whole number."));
        }

        return number;
    }

    /// <summary>liblsl does not check these bounds, and fails later.</summary>
    public int Number(string key, int fallback, int least, int most)
    {
        if (Number(key, Math.Min(fallback, most)) is var number && number >= least && number <= most)
        {
            return number;
        }

        Drop(key, FormattableString.Invariant($"Write a whole number from {least} to {most}."));
        return Math.Min(fallback, most);
    }

    /// <summary>Leaves out a value that cannot work, so that liblsl is not given it either.</summary>
    public void Drop(string key, string cure)
    {
        Warn(key, $"which cannot be used, so the default holds. {cure}");
        entries.Remove(key);
    }

    public void Warn(string key, string consequence) => Warnings.Add($"{Quote(key)}, {consequence}");

    /// <summary>For a value that makes liblsl discard the file.</summary>
    public FormatException Fault(string key, string expected) => new($"{Quote(key)}. Write {expected}, with nothing after it.");

    private string Quote(string key)
    {
        const int LongestQuote = 200;
        var (value, line) = entries[key];
        return $"Line {line} sets {key[(key.IndexOf('.') + 1)..]} to '{value[..Math.Min(value.Length, LongestQuote)]}'";
    }

    [GeneratedRegex("^[+-]?[0-9]+")]
    private static partial Regex LeadingNumber();
}

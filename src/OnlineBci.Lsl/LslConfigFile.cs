using System.Text;

namespace OnlineBci.Lsl;

/// <summary>A value in <c>lsl_api.cfg</c>. The line is 0 for one that no file gave.</summary>
internal sealed record ConfigEntry(string Value, int Line = 0);

/// <summary>The syntax of <c>lsl_api.cfg</c>, no more and no less strict than liblsl. Entries are keyed as "section.Key".</summary>
internal static class LslConfigFile
{
    private static readonly char[] Blanks = [' ', '\t', '\r'];

    /// <summary>The places where liblsl looks, in order.</summary>
    public static IEnumerable<string> Candidates()
    {
        var home = Environment.GetEnvironmentVariable("HOME") ?? Environment.GetEnvironmentVariable("USERPROFILE");
        string?[] candidates =
        [
            Environment.GetEnvironmentVariable("LSLAPICFG"),
            "lsl_api.cfg",
            home is null ? null : Path.Combine(home, "lsl_api", "lsl_api.cfg"),
            "/etc/lsl_api/lsl_api.cfg",
        ];
        return candidates.Where(File.Exists).Select(path => Path.GetFullPath(path!)).Distinct();
    }

    /// <summary>The file's text as liblsl sees it: a byte-order mark is part of the first line.</summary>
    /// <exception cref="IOException">It cannot be read, or is too large.</exception>
    public static string Read(string path)
    {
        // A device or pipe has no length to ask for.
        using var reader = new StreamReader(path, new UTF8Encoding(false), detectEncodingFromByteOrderMarks: false);
        var text = new char[LslLimits.ConfigChars + 1];
        return reader.ReadBlock(text) is <= LslLimits.ConfigChars and var length
            ? new string(text, 0, length)
            : throw new IOException($"It exceeds the limit of {LslLimits.ConfigChars} characters.");
    }

    /// <exception cref="FormatException">A line is one for which liblsl discards the file.</exception>
    public static Dictionary<string, ConfigEntry> Parse(string text)
    {
        var entries = new Dictionary<string, ConfigEntry>();
        var section = "";
        foreach (var (index, line) in text.Split('\n').Index())
        {
            if (line.StartsWith(';') || line.Trim(Blanks).Length == 0)
            {
                continue;
            }

            if (line.StartsWith('[') && line.IndexOf(']') is >= 0 and var end)
            {
                section = $"{line[1..end]}.";
                continue;
            }

            if (FaultOf(line) is { } fault)
            {
                throw new FormatException($"Line {index + 1} {fault}");
            }

            // To liblsl a line that starts with '=' is all key.
            var equals = line.IndexOf('=');
            var key = (equals == 0 ? line : line[..equals]).Trim(Blanks);
            if (!entries.TryAdd(section + key, new(line[(equals + 1)..].Trim(Blanks), index + 1)))
            {
                throw new FormatException(
                    $"Line {index + 1} sets {key} again, after line {entries[section + key].Line}. Remove one of them.");
            }
        }

        return entries;
    }

    /// <summary>Without sections, since a key may carry its own.</summary>
    public static string Write(IEnumerable<KeyValuePair<string, ConfigEntry>> entries) =>
        string.Concat(entries.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => $"{entry.Key} = {entry.Value.Value}\n"));

    private static string? FaultOf(string line) => line.Trim(Blanks).Split('=', 2) switch
    {
        _ when line.Contains('\0') => "is in UTF-16, or holds a zero byte. Save the file as UTF-8 without a byte-order mark.",
        _ when line.StartsWith('[') => "has no closing bracket. Add it.",
        [var key, [_, ..]] when key.Length > 0 || line.StartsWith('=') => null,
        [['\uFEFF', ..], ..] => "starts with a byte-order mark. Save the file as UTF-8 without one.",
        [[';', ..], ..] => "is an indented comment. Move its ';' to the start of the line.",
        [['[', ..]] => "is an indented section. Move its '[' to the start of the line.",
        [_, ""] => "has no value. Give one, or remove the line.",
        _ => "is not [section], Key = value, or a comment. Start a comment with ';'.",
    };
}

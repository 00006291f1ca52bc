namespace OnlineBci.Lsl;

/// <summary>The entries of an <c>lsl_api.cfg</c>, keyed as "section.Key".</summary>
internal static class LslConfigFile
{
    /// <summary>The file that liblsl would read, if any.</summary>
    public static string? Find()
    {
        var home = Environment.GetEnvironmentVariable("HOME") ?? Environment.GetEnvironmentVariable("USERPROFILE");
        string?[] candidates =
        [
            Environment.GetEnvironmentVariable("LSLAPICFG"),
            "lsl_api.cfg",
            home is null ? null : Path.Combine(home, "lsl_api", "lsl_api.cfg"),
            "/etc/lsl_api/lsl_api.cfg",
        ];
        return candidates.FirstOrDefault(File.Exists);
    }

    /// <summary>The file's text, in the encoding that its byte-order mark names, else UTF-8.</summary>
    /// <exception cref="FormatException">It is too large.</exception>
    public static string Read(string path)
    {
        // A device or pipe has no length to ask for.
        using var reader = new StreamReader(path);
        var text = new char[LslLimits.ConfigChars + 1];
        return reader.ReadBlock(text) is <= LslLimits.ConfigChars and var length
            ? new string(text, 0, length)
            : throw new FormatException($"It exceeds the limit of {LslLimits.ConfigChars} characters.");
    }

    /// <exception cref="FormatException">A line is one for which liblsl would discard the file.</exception>
    public static Dictionary<string, string> Parse(string text)
    {
        var entries = new Dictionary<string, string>();
        var section = "";
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line is ['[', .. var name, ']'])
            {
                section = name;
            }
            else if (line is not ([] or [';', ..]))
            {
                if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value])
                {
                    throw new FormatException($"Line {index + 1} is not [section], Key = value, or a comment that starts with ';'.");
                }

                if (value.Contains('\uFFFD'))
                {
                    throw new FormatException($"Line {index + 1} is not UTF-8. Save the file in that encoding.");
                }

                if (!entries.TryAdd($"{section}.{key}", value))
                {
                    throw new FormatException($"Line {index + 1} sets {key} a second time.");
                }
            }
        }

        return entries;
    }

    public static string Write(IEnumerable<KeyValuePair<string, string>> entries) => string.Concat(
        entries.Select(entry => (Path: entry.Key.Split('.', 2), entry.Value))
            .Where(entry => entry.Path[0].Length > 0)
            .OrderBy(entry => entry.Path[0] + entry.Path[1], StringComparer.Ordinal)
            .GroupBy(entry => entry.Path[0], entry => $"{entry.Path[1]} = {entry.Value}\n")
            .Select(section => $"[{section.Key}]\n{string.Concat(section)}"));
}

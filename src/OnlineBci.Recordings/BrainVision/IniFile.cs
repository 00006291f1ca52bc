using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using OnlineBci.Core;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>The sections of <c>key=value</c> lines in a header or marker file. Letter case and spaces in names do not count.</summary>
internal sealed partial class IniFile
{
    public const string Common = "Common Infos";

    private const int MaxBytes = 1 << 24;

    // Above the size of any file, and small enough that sums of counts cannot overflow.
    private const long MaxCount = 1L << 48;

    private readonly Dictionary<string, List<(string Key, string Value)>> _sections = [];

    public IniFile(string path)
    {
        using var file = RecordingFile.Open(Path = path);
        if (file.Length > MaxBytes)
        {
            throw new InputException($"'{path}' has {file.Length} bytes, and a header or marker file may have {MaxBytes}. Export less.");
        }

        List<(string, string)> section = [];
        foreach (var whole in Decode(file.ReadStart(MaxBytes)).AsSpan().EnumerateLines())
        {
            var line = whole.Trim();
            if (line is ['[', ..] && line.IndexOf(']') is > 0 and var close)
            {
                section = _sections.GetValueOrDefault(Name(line[1..close])) ?? (_sections[Name(line[1..close])] = []);
            }
            else if (line is not [';', ..] && line.IndexOf('=') is > 0 and var sign)
            {
                var value = line[(sign + 1)..].Trim();
                section.Add((Name(line[..sign]), (value is ['"', .. var quoted, '"'] ? quoted : value).ToString()));
            }
        }
    }

    public string Path { get; }

    /// <summary>The value; null if it is missing or blank.</summary>
    public string? this[string section, string key] =>
        Lines(section).Where(line => line.Key == Name(key)).Select(line => line.Value).Distinct().Take(2).ToArray() switch
        {
            [] or [""] => null,
            [var value] => value,
            var values => throw Damaged($"{key} is both '{values[0]}' and '{values[1]}'"),
        };

    public static bool IsHeader(ReadOnlySpan<byte> start) => Title().Match(Decode(start)).Groups["header"].Success;

    public static bool IsMarkers(ReadOnlySpan<byte> start) => Title().Match(Decode(start)).Groups["marker"].Success;

    /// <summary>The encoding that a byte-order mark gives, or the zero bytes of UTF-16 without one; otherwise null.</summary>
    public static Encoding? MarkedEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ => null,
    };

    public static long? Whole(string text) =>
        long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) ? value : null;

    public bool Has(string section) => _sections.ContainsKey(Name(section));

    /// <summary>The entries such as <c>Ch1=</c>, each split into its fields, in which <c>\1</c> stands for a comma.</summary>
    public IEnumerable<(long Number, string[] Fields)> Entries(string section, string prefix) =>
        from line in Lines(section)
        let number = line.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? Whole(line.Key[prefix.Length..]) : null
        where number is not null
        select (number.Value, Array.ConvertAll(line.Value.Split(','), field => field.Trim().Replace(@"\1", ",")));

    /// <summary>A whole number that is not negative; 0 if it is missing.</summary>
    public long Count(string section, string key) => this[section, key] is not { } text ? 0
        : Whole(text) is >= 0 and < MaxCount and var count ? count
        : throw Damaged($"{key} is '{text}', not a whole number of 0 or more");

    /// <summary>One of <paramref name="choices"/>; the first if the value is missing.</summary>
    public string Choice(string section, string key, params string[] choices) => this[section, key] is not { } text ? choices[0]
        : Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"'{Path}' has {key}={text}, which is not read. Export it as {string.Join(" or ", choices)}.");

    public InputException Damaged(string finding) => RecordingFile.Damaged(Path, finding);

    private static string Name(ReadOnlySpan<char> text) => text.Trim().ToString().Replace(" ", "").ToUpperInvariant();

    // Editors change the encoding and leave the Codepage line, so the bytes decide where they can.
    private static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding = MarkedEncoding(bytes) ?? (IsUtf8(bytes) ? Encoding.UTF8 : null);
        if (encoding is null)
        {
            var pages = CodePagesEncodingProvider.Instance;
            var name = Codepage().Match(Encoding.Latin1.GetString(bytes)).Groups[1].Value;
            encoding = (Whole(name) is > 0 and < ushort.MaxValue and var page ? pages.GetEncoding((int)page) : pages.GetEncoding(name))
                ?? LenientText.Western;
        }

        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }

    // A stray byte must not turn every accent of a UTF-8 file into two letters.
    private static bool IsUtf8(ReadOnlySpan<byte> bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        return 2 * text.Count(c => c == '\uFFFD') <= text.Count(c => !char.IsAscii(c));
    }

    private List<(string Key, string Value)> Lines(string section) => _sections.GetValueOrDefault(Name(section)) ?? [];

    [GeneratedRegex(@"Brain\s*Vision.*?(?:(?<header>Header)|(?<marker>Marker))\s+File", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"Codepage *= *([\w-]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Codepage();
}

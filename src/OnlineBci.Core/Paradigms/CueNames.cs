using System.Globalization;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Paradigms;

/// <summary>Finds the cues that a user means among those that occur.</summary>
internal static class CueNames
{
    /// <summary>
    /// The labels that some names stand for. A comma separates names, unless the pieces together are one label: "mi,2,1,0.5".
    /// </summary>
    public static (HashSet<string> Labels, List<string> Missing) Resolve(IEnumerable<string> entries, IReadOnlyCollection<string> occurring)
    {
        HashSet<string> labels = [];
        List<string> missing = [];
        foreach (var pieces in entries.Select(entry => entry.Split(',')))
        {
            for (int first = 0, end; first < pieces.Length; first = end)
            {
                string[] found;
                end = pieces.Length;
                while ((found = Matching(string.Join(',', pieces[first..end]), occurring)).Length == 0 && end > first + 1)
                {
                    end--;
                }

                labels.UnionWith(found);
                missing.AddRange(found is [] ? [pieces[first]] : []);
            }
        }

        return (labels, missing);
    }

    /// <summary>Whether a text is the other but for a slip or two: a letter wrong, missing, added or swapped, or the letter case.</summary>
    public static bool AreAlike(string a, string b)
    {
        static bool Within(ReadOnlySpan<char> a, ReadOnlySpan<char> b, int slips)
        {
            var same = a.CommonPrefixLength(b);
            a = a[same..];
            b = b[same..];
            return a.IsEmpty || b.IsEmpty ? a.Length + b.Length <= slips
                : slips > 0 && (Within(a[1..], b[1..], slips - 1) || Within(a[1..], b, slips - 1) || Within(a, b[1..], slips - 1)
                    || (a.Length > 1 && b.Length > 1 && a[0] == b[1] && a[1] == b[0] && Within(a[2..], b[2..], slips - 1)));
        }

        const int LongName = 6;
        return Within(Key(a).ToUpperInvariant(), Key(b).ToUpperInvariant(), Math.Min(a.Length, b.Length) >= LongName ? 2 : 1);
    }

    // Spelling that programs vary does not count: letter case, spaces ("S  1"), a type in front ("Stimulus/S  1"), decimals ("1.000").
    private static string[] Matching(string wanted, IReadOnlyCollection<string> labels)
    {
        var key = Key(wanted);
        var parts = key.Split('*');
        bool Fits(string label, StringComparison comparison) =>
            parts.Length == 1 ? Key(label).Equals(key, comparison) : HasParts(Key(label), parts, comparison);

        string[] With(StringComparison comparison) =>
            [.. labels.Where(label => Fits(label, comparison) || Fits(label[(label.LastIndexOf('/') + 1)..], comparison))];

        // A cue that is itself written with a star is meant as it stands.
        if (parts.Length > 1 && labels.Contains(wanted))
        {
            return [wanted];
        }

        // Case tells cues apart only where both spellings occur and are asked for exactly.
        return With(StringComparison.Ordinal) is { Length: > 0 } exact ? exact : With(StringComparison.OrdinalIgnoreCase);
    }

    // The parts between the stars, in order, with the first at the start and the last at the end.
    private static bool HasParts(ReadOnlySpan<char> text, string[] parts, StringComparison comparison)
    {
        if (!text.StartsWith(parts[0], comparison))
        {
            return false;
        }

        text = text[parts[0].Length..];
        foreach (var part in parts.AsSpan(1, parts.Length - 2))
        {
            var at = text.IndexOf(part, comparison);
            if (at < 0)
            {
                return false;
            }

            text = text[(at + part.Length)..];
        }

        return text.EndsWith(parts[^1], comparison);
    }

    private static string Key(string label) =>
        NumberText.Parse(label) is { } number
            ? number.ToString(CultureInfo.InvariantCulture)
            : string.Concat(label.Where(c => !char.IsWhiteSpace(c)));
}

using System.Globalization;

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

    // Spelling that programs vary does not count: letter case, spaces ("S  1"), a type in front ("Stimulus/S  1"), decimals ("1.000").
    private static string[] Matching(string wanted, IReadOnlyCollection<string> labels)
    {
        string[] With(StringComparison comparison) =>
            [.. labels.Where(label => Key(label).Equals(Key(wanted), comparison)
                || Key(label[(label.LastIndexOf('/') + 1)..]).Equals(Key(wanted), comparison))];

        // Case tells cues apart only where both spellings occur and are asked for exactly.
        return With(StringComparison.Ordinal) is { Length: > 0 } exact ? exact : With(StringComparison.OrdinalIgnoreCase);
    }

    private static string Key(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : string.Concat(label.Where(c => !char.IsWhiteSpace(c)));
}

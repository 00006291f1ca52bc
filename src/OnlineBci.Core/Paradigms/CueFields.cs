using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Paradigms;

/// <summary>Where a cue has several fields, makes the one that the user means its label.</summary>
internal static class CueFields
{
    // Codes may be sent in rising order, but hardly more than these.
    private const int MostRisingCodes = 4;

    /// <summary>The cues of one source, labelled for these names.</summary>
    public static IEnumerable<Cue> Relabel(Cue[] cues, string[] names) => ByCode(ByValue(cues, names), names);

    // An events file may have "stimulus" in trial_type, and the cue in value.
    private static Cue[] ByValue(Cue[] cues, string[] names)
    {
        var values = cues.Select(cue => cue.Source?.Value).OfType<string>().ToHashSet();
        if (values.Count == 0)
        {
            return cues;
        }

        var missing = CueNames.Resolve(names, cues.Select(cue => cue.Label).ToHashSet()).Missing;
        var meant = CueNames.Resolve(missing, values).Labels;
        return [.. cues.Select(cue =>
            cue.Source?.Value is { } value && meant.Contains(value) && !cue.MarksBadSpan() ? cue with { Label = value } : cue)];
    }

    // Of a marker's numbers, the code is in the same place each time. So a counter or a time that passes through it is no cue.
    private static IEnumerable<Cue> ByCode(Cue[] cues, string[] names) =>
        cues.Select(cue => (Cue: cue, Fields: Numbers(cue.Label))).GroupBy(marker => marker.Fields.Length).SelectMany(markers =>
        {
            var whole = markers.Select(marker => marker.Cue);
            return markers.Key > 1 && CueNames.Resolve(names, whole.Select(cue => cue.Label).ToHashSet()).Labels.Count == 0
                && PlaceOfCode([.. markers.Select(marker => marker.Fields)], names) is { } place
                ? markers.Select(marker => marker.Cue with { Label = marker.Fields[place] })
                : whole;
        });

    private static int? PlaceOfCode(string[][] markers, string[] names) => (
        from place in Enumerable.Range(0, markers[0].Length)
        let texts = markers.Select(fields => fields[place]).ToArray()
        let distinct = texts.ToHashSet()
        let steps = texts.Zip(texts.Skip(1), (before, after) => NumberText.Parse(after) - NumberText.Parse(before)).ToArray()
        let oneWay = steps.All(step => step >= 0) || steps.All(step => step <= 0)
        where !(oneWay && distinct.Count > MostRisingCodes)
        let found = CueNames.Resolve(names, distinct)
        orderby found.Missing.Count, oneWay, texts.Count(found.Labels.Contains) descending, distinct.Count
        select (int?)place).FirstOrDefault();

    private static string[] Numbers(string label) =>
        label.Trim('[', ']', '(', ')', ' ').Split([';', ',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } fields
        && fields.All(field => NumberText.Parse(field) is not null) ? fields : [];
}

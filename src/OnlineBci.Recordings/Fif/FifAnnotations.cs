using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Fif;

/// <summary>The annotations that MNE stores in a FIF file.</summary>
internal sealed class FifAnnotations
{
    private const int MaxCues = 250_000;

    private double[] _onsets = [];
    private double[] _ends = [];
    private string[] _labels = [];
    private double? _date;

    public void Take(FifTags tag)
    {
        switch (tag.Kind)
        {
            case TagKind.Onsets:
                _onsets = tag.Numbers();
                break;
            case TagKind.Ends:
                _ends = tag.Numbers();
                break;
            case TagKind.Comment:
                _labels = tag.Names(MaxCues);
                break;
            case TagKind.Date:
                _date = tag.Date();
                break;
        }
    }

    /// <summary>The cues in seconds from the first sample, which was taken <paramref name="start"/> s into the measurement.</summary>
    public List<Cue> Cues(double? measured, double start, ICollection<string> warnings)
    {
        // Onsets count from their own date. Without one they count from the measurement's start, or, if that has a date, from the data's.
        var shift = measured is not null && _date is null ? 0 : (_date - measured ?? 0) - start;
        var cues = _onsets.Zip(_ends, _labels)
            .Select(entry => new Cue(entry.First + shift, entry.Third, Math.Max(entry.Second - entry.First, 0)))
            .Where(cue => double.IsFinite(cue.Time) && double.IsFinite(cue.Duration))
            .ToList();
        if (_onsets.Length > 0 && (_onsets.Length != _ends.Length || _onsets.Length != _labels.Length))
        {
            warnings.Add($"The annotations have {_onsets.Length} onsets, {_ends.Length} ends and {_labels.Length} texts, so none is read.");
            return [];
        }

        if (cues.Count < _onsets.Length)
        {
            warnings.Add($"{_onsets.Length - cues.Count} annotations have no time, and are left out.");
        }

        return cues;
    }
}

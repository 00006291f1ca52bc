using OnlineBci.Core;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>The fields of EEGLAB's structure that are needed. The readers skip all others unseen, however deep they nest.</summary>
internal sealed class SetFields(string path)
{
    /// <summary>How many structures may lie around the fields, and how many cells around a value.</summary>
    public const int MaxNesting = 2;

    /// <summary>Bounds one text, and one column that is stored as a single array.</summary>
    public const int MaxValueBytes = 1 << 21;

    private readonly Dictionary<string, MatValue> _values = [];

    /// <summary>The structures that hold the fields in the older layout. In the flat one, each field is a variable.</summary>
    public static IReadOnlyList<string> Containers { get; } = ["EEG", "ALLEEG"];

    /// <summary>The names of the samples. The oldest files keep them in a variable beside the structure.</summary>
    public static IReadOnlyList<string> SampleNames { get; } = ["data", "EEGDATA"];

    /// <summary>The fields with a single value. That of <c>data</c> is a file's name.</summary>
    public static IReadOnlyList<string> ValueNames { get; } = ["srate", "nbchan", "pnts", "trials", "xmin", "data", "datfile"];

    public static IReadOnlyList<string> TableNames { get; } = ["chanlocs", "event"];

    public string Path => path;

    public MatTable Channels { get; } = new(path, "chanlocs", "labels", "type");

    public MatTable Events { get; } = new(path, "event", "type", "latency", "duration", "epoch");

    /// <summary>The samples, if they are inside the file.</summary>
    public StoredSamples? Samples { get; set; }

    public MatValue this[string name]
    {
        get => _values.GetValueOrDefault(name);
        set => _values[name] = value;
    }

    public bool Has(string name) => _values.ContainsKey(name);

    public MatTable Table(string name) => name == "event" ? Events : Channels;

    /// <summary>A whole number; 0 if the field is missing or empty.</summary>
    public long Count(string name) => (this[name].Number ?? 0) is >= 0 and <= int.MaxValue and var count && double.IsInteger(count)
        ? (long)count
        : throw Damaged($"{name} is {this[name].Text}, not a whole number from 0 to {int.MaxValue}");

    public InputException Damaged(string finding) => RecordingFile.Damaged(path, finding);

    public InputException SeveralSets() =>
        new($"'{path}' holds several EEGLAB data sets. Save each to a file of its own with pop_saveset.");
}

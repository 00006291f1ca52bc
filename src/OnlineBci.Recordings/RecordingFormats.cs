using OnlineBci.Core;
using OnlineBci.Recordings.BrainVision;
using OnlineBci.Recordings.Edf;
using OnlineBci.Recordings.Text;
using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Recordings;

/// <summary>The list of formats. It is the only type of this folder that knows the readers.</summary>
internal static class RecordingFormats
{
    // Holds every signature, and the title line of a BrainVision file in any encoding.
    private const int StartBytes = 256;

    /// <summary>In the order in which they are tried. BrainVision's data may start with any bytes, and text has no signature.</summary>
    public static IReadOnlyList<RecordingFormat> All { get; } =
    [
        BrainVisionReader.Format,
        EdfReader.Format,
        XdfReader.Format,
        .. UnsupportedFormats.All,
        DelimitedReader.Format,
    ];

    public static Recording Open(string path, RecordingOptions options, IReadOnlyList<RecordingFormat> formats)
    {
        var isFolder = Directory.Exists(path);
        var source = new RecordingSource(path, isFolder ? [] : StartOf(path), options);
        var recording = formats.Where(format => format.IsFolder == isFolder && format.Recognises(source))
            .Select(format => format.Open(source))
            .FirstOrDefault(opened => opened is not null);
        string[] names = [.. formats.Select(format => format.Name).OfType<string>()];
        return recording is not null ? BidsEvents.Apply(recording, options.Events) : throw new InputException(isFolder
            ? $"'{path}' is a folder. Name a recording inside it."
            : $"'{path}' is not a recording that we read. Export it as {string.Join(", ", names[..^1])}, or {names[^1]}.");
    }

    private static byte[] StartOf(string path)
    {
        using var file = RecordingFile.Open(path);
        return file.Length > 0
            ? file.ReadStart(StartBytes)
            : throw new InputException($"'{path}' is empty. Copy or export the recording again.");
    }
}

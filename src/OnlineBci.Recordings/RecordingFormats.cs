using OnlineBci.Core;
using OnlineBci.Recordings.Bci2000;
using OnlineBci.Recordings.BrainVision;
using OnlineBci.Recordings.Edf;
using OnlineBci.Recordings.Eeglab;
using OnlineBci.Recordings.Fif;
using OnlineBci.Recordings.Files;
using OnlineBci.Recordings.Gdf;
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
        Bci2000Reader.Format,
        BrainVisionReader.Format,
        EdfReader.Format,
        GdfReader.Format,
        FifReader.Format,
        XdfReader.Format,
        EeglabReader.Format,
        .. UnsupportedFormats.All,
        DelimitedReader.Format,
    ];

    public static Recording Open(string path, RecordingOptions options, IReadOnlyList<RecordingFormat> formats)
    {
        var isFolder = Directory.Exists(path);
        if (isFolder && BidsFolders.RunsIn(path) is [var first, ..] runs)
        {
            return runs.Length == 1
                ? Open(first, options, formats)
                : throw new InputException($"'{path}' holds {runs.Length} runs, and one is needed here. Name one, such as '{first}'.");
        }

        var (start, isCut) = isFolder ? ([], false) : StartOf(path);
        var source = new RecordingSource(path, start, options);
        var recording = formats.Where(format => format.IsFolder == isFolder && format.Recognises(source))
            .Select(format => format.Open(source))
            .FirstOrDefault(opened => opened is not null);
        string[] names = [.. formats.Select(format => format.Name).OfType<string>()];
        recording = isCut ? recording?.With(recording.Signals, "Its gzip data are cut short, so its end is missing.") : recording;
        return recording is not null ? BidsEvents.Apply(BidsChannels.Apply(recording), options.Events) : throw new InputException(isFolder
            ? $"'{path}' is a folder. Name a recording inside it."
            : $"'{path}' is not a recording that we read. Export it as {string.Join(", ", names[..^1])}, or {names[^1]}.");
    }

    private static (byte[] Start, bool IsCut) StartOf(string path)
    {
        using var file = RecordingFile.Open(path);
        return file.Length > 0
            ? (file.ReadStart(StartBytes), file.IsCut)
            : throw new InputException($"'{path}' is empty. Copy or export the recording again.");
    }
}

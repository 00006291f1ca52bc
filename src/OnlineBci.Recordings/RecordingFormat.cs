namespace OnlineBci.Recordings;

/// <summary>A file or folder that is to be opened.</summary>
/// <param name="Path">As the caller gave it.</param>
/// <param name="Start">The first bytes of a file, at least one; none for a folder.</param>
/// <param name="Options">What the caller says of it.</param>
internal sealed record RecordingSource(string Path, byte[] Start, RecordingOptions Options);

/// <summary>A format of recordings, as <see cref="RecordingFormats"/> lists it.</summary>
/// <param name="Name">What a message tells the user to export; null if the format is only known in order to refuse it.</param>
/// <param name="Extensions">Those of the file that stands for a recording. They serve to list folders, not to recognise a file.</param>
/// <param name="Recognises">Whether the source looks like this format.</param>
/// <param name="Open">Reads the layout and the cues. Null if a closer look shows that the source is something else.</param>
internal sealed record RecordingFormat(
    string? Name, string[] Extensions, Func<RecordingSource, bool> Recognises, Func<RecordingSource, Recording?> Open)
{
    /// <summary>The extensions of a recording's other files.</summary>
    public string[] Companions { get; init; } = [];

    /// <summary>Whether a file with its extension is a later part of a split recording, which a folder lists only once.</summary>
    public Func<string, bool> ContinuesAnother { get; init; } = _ => false;

    /// <summary>Whether notes and results have its extensions too.</summary>
    public bool SharesExtensions { get; init; }

    /// <summary>Whether a recording is a folder. Such a format is shown only folders, and the others only files.</summary>
    public bool IsFolder { get; init; }
}

using OnlineBci.Core;

namespace OnlineBci.Recordings;

/// <summary>The formats that labs have and that are not read, with the way to convert each.</summary>
internal static class UnsupportedFormats
{
    private const string Mff = "an EGI .mff recording, which is not read. Export it as EDF+ from Net Station, "
        + "or with MNE-Python: mne.io.read_raw_egi(FILE).export('out.vhdr')";

    public static RecordingFormat[] All =>
    [
        Refuse([], file => file.Start is [0x1F, 0x8B, 8, ..], "packed with gzip twice. Unpack it once, with `gunzip` or 7-Zip"),
        Refuse([".ov"], file => file.Start is [0, 0x40, 0xF5, 0x95, ..] || Has(file, ".ov"),
            "an OpenViBE stream file, which is not read. In OpenViBE Designer, join a Generic stream reader to a GDF or CSV file writer"),
        Refuse([".cnt"], file => Has(file, ".cnt"),
            "a Neuroscan or ANT .cnt file, which is not read. Export it as EDF+ or BrainVision from its own program, or with MNE-Python"),
        Refuse([".mff"], file => Has(file, ".mff"), Mff),
        Refuse([], file => Has(file, ".mff"), Mff) with { IsFolder = true },
        Refuse([], file => file.Start is [(byte)'P', (byte)'K', 3, 4, ..],
            "a zip archive or a workbook. Unpack the recording, or save the sheet as CSV"),

        // These bare numbers have no signature.
        Refuse([], file => file.Path.EndsWith(".eeg", StringComparison.OrdinalIgnoreCase) && file.Start.Contains((byte)0),
            "binary data, and no BrainVision header beside it names it. Put the .vhdr there, or export the recording as EDF+"),
    ];

    private static bool Has(RecordingSource source, string extension) =>
        GzipFiles.Unwrap(Path.TrimEndingDirectorySeparator(source.Path)).EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static RecordingFormat Refuse(string[] extensions, Func<RecordingSource, bool> recognises, string finding) =>
        new(Name: null, extensions, recognises, file => throw new InputException($"'{file.Path}' is {finding}."));
}

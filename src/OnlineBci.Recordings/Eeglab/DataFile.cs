using System.Buffers.Binary;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>
/// The file of 32-bit floats beside a data set: an .fdt holds one sample after another, and the older .dat one channel after another.
/// </summary>
internal static class DataFile
{
    public static bool IsFdt(string path) => HasExtension(path, ".fdt");

    public static string Stem(string path) => Path.GetFileNameWithoutExtension(GzipFiles.Unwrap(path));

    public static string SetOf(string path) => Beside(path, Stem(path) + ".set") ?? throw new InputException(
        $"'{path}' holds only the samples of an EEGLAB data set, and no .set of that name is beside it. Name the .set file.");

    /// <summary>Renaming the two files leaves the old name inside the data set.</summary>
    public static string Find(SetFields set, ICollection<string> warnings)
    {
        // A folder in front is one on the computer that saved.
        var named = (set["data"].Text is { Length: > 0 } data ? data : set["datfile"].Text).Split('/', '\\')[^1];
        var found = Beside(set.Path, named);
        var sameStem = Beside(set.Path, Stem(set.Path) + (HasExtension(named, ".dat") ? ".dat" : ".fdt"));
        if (sameStem is not null && sameStem != found && named.Length > 0)
        {
            warnings.Add(found is null
                ? $"The data set names '{named}', which is missing; '{Path.GetFileName(sameStem)}' is read instead."
                : $"The data set names '{named}', which is read. If '{Path.GetFileName(sameStem)}' is meant, name that file instead.");
        }

        return found ?? sameStem ?? throw (named.Length == 0 ? set.Damaged("it holds no samples") : new InputException(
            $"'{set.Path}' needs the data file '{named}', which is not beside it. Put the files into one folder."));
    }

    public static StoredSamples Open(string path, int width, long declared)
    {
        using var file = RecordingFile.Open(path);
        var values = file.Length / sizeof(float);
        var runs = HasExtension(path, ".dat") ? width : 1;
        if (runs > 1 && (values % width != 0 || values / width != declared))
        {
            throw file.Damaged($"its {file.Length} bytes are not {declared} samples of {width} channels, so these cannot be told apart");
        }

        return new(path, [width, declared], values, data => new(Start(data, runs, declared)));
    }

    private static NextSamples Start(RecordingFile file, int runs, long samples)
    {
        var done = 0L;
        var buffer = new byte[Timeline.MaxBlockValues * sizeof(float)];
        return values =>
        {
            var length = values.Length / runs;
            for (var run = 0; run < runs; run++)
            {
                file.Read(sizeof(float) * ((run * samples) + done), buffer.AsSpan(0, length * sizeof(float)));
                for (var i = 0; i < length; i++)
                {
                    values[(i * runs) + run] = BinaryPrimitives.ReadSingleLittleEndian(buffer.AsSpan(i * sizeof(float)));
                }
            }

            done += length;
        };
    }

    private static bool HasExtension(string path, string extension) =>
        GzipFiles.Unwrap(path).EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static string? Beside(string path, string name) =>
        Directory.EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(path))!, "*", new EnumerationOptions { AttributesToSkip = 0 })
            .Where(file => GzipFiles.Unwrap(Path.GetFileName(file)).Equals(name, StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(file => Path.GetFileName(file) == name)
            .ThenBy(file => file, StringComparer.Ordinal)
            .FirstOrDefault();
}

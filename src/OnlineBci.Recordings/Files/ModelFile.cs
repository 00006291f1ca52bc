using OnlineBci.Core;
using OnlineBci.Core.Models;

namespace OnlineBci.Recordings.Files;

/// <summary>Models on disk.</summary>
public static class ModelFile
{
    /// <summary>Reads a model file.</summary>
    /// <exception cref="InputException">The file is missing or unreadable, or holds no valid model.</exception>
    public static Model Load(string path) => InputException.About(path, () =>
    {
        if (!File.Exists(path))
        {
            throw new InputException("There is no such model. Check the name, or make one with `calibrate`.");
        }

        try
        {
            // Without this sharing, Windows would keep other programs from rewriting or deleting the file meanwhile.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            Model.RequireSize(file.Length);
            var bytes = new byte[file.Length];
            file.ReadExactly(bytes);
            return Model.Parse(bytes);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new InputException($"It cannot be read: {e.Message} Name an ordinary file that you may read.", e);
        }
    });

    /// <summary>Writes a model file. A reader, or a crash, finds either the older file or the whole new one.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Save(string path, Model model) => AtomicFile.Write(path, stream => stream.Write(model.ToJson()));
}

using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Files;

/// <summary>Files for recordings, which never replace an older one.</summary>
[Experimental("OBCI001")]
public static class NewFile
{
    /// <summary>The message for a path that is taken.</summary>
    public static string Refusal(string path) =>
        $"'{path}' exists, and a recording never replaces a file. Choose another name, or put {{time}} into it.";

    /// <summary>Creates the file, unbuffered. <c>{time}</c> in the path stands for <paramref name="now"/>.</summary>
    /// <exception cref="InputException">The file exists, or cannot be created.</exception>
    public static FileStream Create(string path, DateTimeOffset now)
    {
        path = path.Replace("{time}", now.ToString("yyyy-MM-dd_HH-mm-ss", CultureInfo.InvariantCulture), StringComparison.Ordinal);
        try
        {
            FileNames.RequireOrdinary(path);
            return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Path.Exists(path)
                    ? Refusal(path)
                    : $"'{path}' cannot be created: {e.Message} Choose a folder that exists and that you may write to.",
                e);
        }
    }
}

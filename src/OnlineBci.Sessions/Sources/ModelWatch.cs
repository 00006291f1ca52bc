using OnlineBci.Recordings.Files;

namespace OnlineBci.Sessions.Sources;

/// <summary>Notices that a model file has been replaced. It polls, since change events miss network shares and container mounts.</summary>
internal sealed class ModelWatch(string path, ILogger log)
{
    private (DateTime, long)? _seen = Look(path);
    private bool _suspect;

    /// <summary>Passes on the new model, if there is a good one.</summary>
    public void Poll(Action<Model> use)
    {
        var state = Look(path);
        var changed = state != _seen;
        if (!changed && !_suspect)
        {
            return;
        }

        _seen = state;
        _suspect = false;
        try
        {
            use(ModelFile.Load(path));
        }
        catch (InputException) when (changed)
        {
            // A file that has just changed may still be being copied.
            _suspect = true;
        }
        catch (InputException e)
        {
            log.ModelKept(e.Message);
        }
    }

    // Through a handle, so that a link is followed to its present target.
    private static (DateTime, long)? Look(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return (File.GetLastWriteTimeUtc(file), RandomAccess.GetLength(file));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            return null;
        }
    }
}

using OnlineBci.Core;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Recordings.Export;

/// <summary>New files that appear together and whole, or not at all, and never in place of another.</summary>
internal sealed class Drafts : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly Dictionary<string, FileStream> _drafts = [];

    /// <summary>Refuses, before any work is done, a name that is taken or cannot be written.</summary>
    public Stream Create(string path)
    {
        if (Path.Exists(path) || _drafts.Keys.Any(other => Path.GetFullPath(other) == Path.GetFullPath(path)))
        {
            throw new InputException($"'{path}' is taken, and converting never replaces a file. Choose another name.");
        }

        AtomicFile.Check(path);
        return _drafts[path] = new(AtomicFile.DraftOf(path), FileMode.CreateNew, FileAccess.Write, FileShare.None, BufferBytes);
    }

    /// <summary>Gives the files their names, and returns those.</summary>
    public List<string> Publish()
    {
        var published = new List<string>();
        try
        {
            foreach (var (path, draft) in _drafts)
            {
                draft.Flush(flushToDisk: true);
                draft.Dispose();
                File.Move(draft.Name, path, overwrite: false);
                published.Add(path);
            }

            return published;
        }
        catch
        {
            published.ForEach(File.Delete);
            throw;
        }
    }

    public void Dispose()
    {
        foreach (var draft in _drafts.Values)
        {
            try
            {
                draft.Dispose();
            }
            catch (IOException)
            {
                // A full disk refuses the last bytes of a draft that is about to go.
            }

            File.Delete(draft.Name);
        }
    }
}

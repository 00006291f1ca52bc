namespace OnlineBci.Cli;

/// <summary>Notices recordings that are given twice, as overlapping wildcards do.</summary>
internal sealed class DuplicateFiles
{
    private readonly List<FileInfo> _seen = [];

    /// <summary>Notes a file, and returns the name of an earlier one with the same bytes, if any.</summary>
    public string? Add(string path)
    {
        var file = new FileInfo(path);
        var duplicate = _seen.Find(other => other.Length == file.Length && HaveSameBytes(other, file));
        _seen.Add(file);
        return duplicate?.Name;
    }

    // Different recordings part within their first block, so only duplicates are read to the end.
    private static bool HaveSameBytes(FileInfo first, FileInfo second)
    {
        using var one = new BinaryReader(first.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        using var other = new BinaryReader(second.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        while (one.ReadBytes(1 << 16) is { Length: > 0 } block)
        {
            if (!block.AsSpan().SequenceEqual(other.ReadBytes(block.Length)))
            {
                return false;
            }
        }

        return true;
    }
}

namespace OnlineBci.Recordings.Eeglab;

/// <summary>Some fields of an array of structures, as columns.</summary>
internal sealed class MatTable(string path, string name, params string[] fields)
{
    public const int MaxRows = 200_000;
    private const int MaxCharacters = 1 << 23;

    private readonly Dictionary<string, List<MatValue>> _columns = fields.ToDictionary(field => field, _ => new List<MatValue>());
    private long _characters;

    public int Rows { get; private set; }

    public IReadOnlyList<string> Fields => fields;

    public MatValue this[int row, string field] => _columns[field].ElementAtOrDefault(row);

    public void RequireRoomFor(long rows)
    {
        if (rows > MaxRows)
        {
            throw RecordingFile.Damaged(path, $"'{name}' claims {rows} entries, and at most {MaxRows} are read");
        }
    }

    /// <summary>Fills a column from a row on. A single structure may hold whole columns.</summary>
    public void Put(int row, string field, IEnumerable<MatValue> values)
    {
        var column = _columns[field];
        foreach (var value in values)
        {
            RequireRoomFor(row + 1);
            _characters += value.StoredCharacters;
            if (_characters > MaxCharacters)
            {
                throw RecordingFile.Damaged(path, $"'{name}' holds more than {MaxCharacters} characters");
            }

            column.AddRange(Enumerable.Repeat(default(MatValue), Math.Max(0, row + 1 - column.Count)));
            column[row++] = value;
            Rows = Math.Max(Rows, row);
        }
    }
}

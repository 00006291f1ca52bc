namespace OnlineBci.Recordings.Text;

/// <summary>
/// The columns of a table that BrainFlow wrote. It has no header: a counter and the EEG come first, then the board's other sensors, and
/// last Unix time and the marker. Early versions have no marker, which is then -1.
/// </summary>
internal sealed record BrainFlowLayout(int[] Eeg, int Time, int Marker)
{
    private const int LeastRows = 5;
    private const int UnicornColumns = 17, UnicornCounter = 15, UnicornChannels = 8;

    // The first EEG column and their number, by the number of columns before the time and the marker.
    private static readonly Dictionary<int, (int First, int Count)> Boards = new()
    {
        [5] = (1, 4), // Muse 2016, Enophone
        [6] = (1, 4), // Muse 2 and S, Explore 4
        [13] = (1, 4), // Ganglion
        [15] = (1, 8), // BrainAlive
        [18] = (1, 16), // ANT Neuro
        [19] = (7, 10), // Galea
        [22] = (1, 8), // Cyton
        [23] = (1, 4), // Ganglion over Wi-Fi
        [30] = (1, 16), // Cyton with Daisy, and the synthetic board
        [33] = (1, 32), // FreeEEG32
        [34] = (1, 32), // ANT Neuro, as are the rest
        [58] = (1, 32),
        [66] = (1, 64),
        [90] = (1, 64),
    };

    /// <summary>The layout; null if the table is of another kind.</summary>
    public static BrainFlowLayout? Of(TableShape shape)
    {
        // pandas numbers the columns of a frame without names, and may put an unnamed index before them.
        var start = shape.Header is ["", "0", ..] ? 1 : 0;
        var width = shape.Header.Length - start;
        if (width < 4 || shape.Sample.Length < LeastRows || !shape.Header[start..].Index().All(c => c.Item is "" || c.Item == $"{c.Index}"))
        {
            return null;
        }

        double[] Numbers(int column) => Array.ConvertAll(shape.Column(column), cell => LenientText.Number(cell) ?? double.NaN);
        double[][] columns = [.. Enumerable.Range(start, width).Select(Numbers)];
        var time = IsUnixTime(columns[^2]) ? width - 2 : IsUnixTime(columns[^1]) ? width - 1 : -1;
        var beside = time == width - 2 ? width - 1 : width - 2;
        var hasMarker = time == width - 2 || (width == 17 && Mostly(columns[beside], value => value == 0));
        if (time < 0 || (hasMarker && !Mostly(Steps(columns[beside]), step => step == 0)))
        {
            return null;
        }

        var eeg = EegAmong(columns[..(width - (hasMarker ? 2 : 1))]);
        return eeg.Length == 0 ? null : new([.. eeg.Select(c => start + c)], start + time, hasMarker ? start + beside : -1);
    }

    private static int[] EegAmong(double[][] columns)
    {
        if (columns.Length == UnicornColumns && IsCounter(columns[UnicornCounter]) && !IsCounter(columns[0]))
        {
            return [.. Enumerable.Range(0, UnicornChannels)];
        }

        var first = IsCounter(columns[0]) ? 1 : 0;
        if (first == 1 && Boards.TryGetValue(columns.Length, out var board))
        {
            return [.. Enumerable.Range(board.First, board.Count)];
        }

        // Other sensors are read more rarely than EEG, or move far less in their units. An unused electrode amid the EEG keeps its place.
        const double Quieter = 30;
        var moves = Array.ConvertAll(
            columns, column => IsCounter(column) ? 0 : Steps(column).Select(Math.Abs).Order().ElementAtOrDefault(column.Length / 2));
        double[] leading = [.. moves.Where(move => move > 0).Take(4).Order()];
        if (leading.Length == 0)
        {
            return [];
        }

        var usual = leading[leading.Length / 2];
        var end = Array.FindIndex(moves, first, move => move > 0 && move < usual / Quieter) is >= 0 and var other ? other : moves.Length;
        return [.. Enumerable.Range(first, Math.Max(0, Array.FindLastIndex(moves[..end], move => move > 0) + 1 - first))];
    }

    private static bool IsUnixTime(double[] column) =>
        Mostly(column, value => value is > 1e9 and < 4e9) && Mostly(Steps(column), step => Math.Abs(step) < 1) && column.Max() > column[0];

    // Some boards count in twos, and some give all samples of a packet one number.
    private static bool IsCounter(double[] column) =>
        Mostly(column, double.IsInteger) && Mostly(Steps(column), step => step is >= 0 and <= 2);

    private static double[] Steps(double[] column) => [.. column.Zip(column.Skip(1), (before, after) => after - before)];

    private static bool Mostly(double[] values, Func<double, bool> holds) =>
        values.Length > 0 && 4 * values.Count(holds) >= 3 * values.Length;
}

using System.Numerics.Tensors;

namespace OnlineBci.Core.Numerics;

/// <summary>Σ y yᵀ over the rows of a queue: new rows join at one end, and old ones leave at the other.</summary>
/// <remarks>
/// There are two sums. Rows are added to the newer and subtracted from the older, and when the last has left that, the newer takes its
/// place. So rounding errors last no longer than two windows, and at a hop of half a window nothing needs to be subtracted.
/// </remarks>
internal sealed class RunningScatter(int capacity, int columns)
{
    // If less than this share of a sum remains, as after a burst, subtracting has cost too many digits.
    private const double LeastRemainder = 1e-4;

    private readonly Matrix _ring = new(capacity, columns);
    private Matrix _older = new(columns, columns);
    private Matrix _newer = new(columns, columns);
    private double _olderTrace;

    // Rows count from the last Clear. The older sum holds those from _start to _split, and the newer those from there to _end.
    private long _start;
    private long _split;
    private long _end;

    /// <summary>The number of rows in the queue.</summary>
    public int Count => (int)(_end - _start);

    public void Clear()
    {
        _older.Elements.Clear();
        _newer.Elements.Clear();
        _olderTrace = 0;
        _start = _split = _end = 0;
    }

    /// <summary>Adds the first <paramref name="count"/> rows of a matrix.</summary>
    public void Enqueue(Matrix rows, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Count + count, capacity);
        Products.AddUpper(rows, rows, _newer, count);
        for (var i = 0; i < count; i++)
        {
            rows[i].CopyTo(_ring[(int)(_end++ % capacity)]);
        }
    }

    /// <summary>Removes the oldest rows.</summary>
    public void Dequeue(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Count);
        var start = _start + count;
        if (start >= _split)
        {
            (_older, _newer) = (_newer, _older);
            _newer.Elements.Clear();
            _olderTrace = _older.Trace();
            _start = _split;
            _split = _end;
        }

        AddToOlder(_start, start, -1);
        _start = start;
        if (_older.Trace() < LeastRemainder * _olderTrace)
        {
            _older.Elements.Clear();
            AddToOlder(_start, _split, 1);
            _olderTrace = _older.Trace();
        }
    }

    /// <summary>Gives the upper triangle of the sum; the rest of the result is undefined.</summary>
    public void UpperTo(Matrix result)
    {
        for (var i = 0; i < columns; i++)
        {
            TensorPrimitives.Add(_older[i][i..], _newer[i][i..], result[i][i..]);
        }
    }

    private void AddToOlder(long from, long to, double factor)
    {
        while (from < to)
        {
            var first = (int)(from % capacity);
            var count = (int)Math.Min(to - from, capacity - first);
            Products.AddUpperGram(_ring, first..(first + count), factor, _older);
            from += count;
        }
    }
}

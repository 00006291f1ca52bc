using System.Text;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>Takes a data set's fields from one variable of a MAT 5 file, as MATLAB's <c>-v6</c> and <c>-v7</c> write it.</summary>
internal sealed class Mat5Reader(Mat5Cursor cursor, long start, bool bigEndian, SetFields set)
{
    private const int MaxVariables = 10_000, MaxFields = 4_096, MaxRank = 32;
    private const int ComplexFlag = 0x800;

    private enum Class
    {
        Empty = 0,
        Cell = 1,
        Struct = 2,
        Char = 4,
        FirstNumeric = 6,
        LastNumeric = 15,
    }

    /// <summary>False if the file is cut short. What came before the cut is kept.</summary>
    public static bool Read(RecordingFile file, bool bigEndian, SetFields set)
    {
        long start = MatHeader.Bytes, unpacked = 0;
        for (var variables = 1; start + Mat5Cursor.TagBytes <= file.Length; variables++)
        {
            if (variables > MaxVariables)
            {
                throw file.Damaged($"it has more than {MaxVariables} variables");
            }

            using var cursor = new Mat5Cursor(file, bigEndian, start, unpacked);
            try
            {
                var reader = new Mat5Reader(cursor, start, bigEndian, set);
                var variable = reader.ReadHead();
                if (reader.TakeField(variable.Name, variable, nesting: 0))
                {
                    cursor.Verify();
                }
            }
            catch (EndOfStreamException)
            {
                return cursor.Next > file.Length ? false : throw file.Damaged($"the variable at byte {start} is shorter than it claims");
            }

            start = cursor.Next;
            unpacked += cursor.Position;
        }

        return start == file.Length;
    }

    /// <summary>Whether the field is a needed one.</summary>
    private bool TakeField(string name, Head array, int nesting)
    {
        if (SetFields.Containers.Contains(name) && array is { Class: Class.Struct, Count: > 0 } && nesting < SetFields.MaxNesting)
        {
            foreach (var field in array.Count == 1 ? ReadFieldNames(array) : throw set.SeveralSets())
            {
                var tag = cursor.ReadTag();
                TakeField(field, ReadHead(tag), nesting + 1);
                cursor.SkipTo(Math.Min(tag.End, array.End));
            }
        }
        else if (SetFields.SampleNames.Contains(name) && array is { IsNumeric: true, Count: > 0 })
        {
            TakeSamples(array);
        }
        else if (SetFields.ValueNames.Contains(name))
        {
            set[name] = ReadValues(array, most: 1, nesting: 0).FirstOrDefault();
        }
        else if (SetFields.TableNames.Contains(name))
        {
            TakeTable(set.Table(name), array);
        }
        else
        {
            return false;
        }

        return true;
    }

    private void TakeSamples(Head array)
    {
        var tag = cursor.ReadTag();
        var size = tag.Type.Size();
        if (array.IsComplex || array.Shape.Length > 3 || size == 0 || array.Count != (double)tag.Bytes / size)
        {
            throw set.Damaged($"its data are not {string.Join(" x ", array.Shape)} real numbers by channel, sample and epoch");
        }

        var first = cursor.Position;
        try
        {
            cursor.SkipTo(first + tag.Bytes);
        }
        finally
        {
            // Also where the file is cut.
            set.Samples = new(set.Path, array.Shape, (cursor.Position - first) / size, file => StartSamples(file, first, tag.Type));
        }
    }

    private SampleSource StartSamples(RecordingFile file, long first, Mat5Type type)
    {
        var samples = new Mat5Cursor(file, bigEndian, start);
        var buffer = new byte[Timeline.MaxBlockValues * type.Size()];
        return new(Next, samples);

        void Next(Span<double> values)
        {
            var bytes = buffer.AsSpan(0, values.Length * type.Size());
            try
            {
                samples.SkipTo(Math.Max(first, samples.Position));
                samples.Read(bytes);
            }
            catch (EndOfStreamException)
            {
                throw file.Damaged("it has shrunk since it was opened");
            }

            type.Decode(bigEndian, bytes, values);
        }
    }

    // MATLAB writes an array of structures. SciPy makes a list of them a cell array.
    private void TakeTable(MatTable table, Head array)
    {
        if (array.Class == Class.Struct)
        {
            table.RequireRoomFor(array.Count);
            TakeRows(table, array, first: 0, most: array.Count == 1 ? MatTable.MaxRows + 1 : 1);
        }
        else if (array.Class == Class.Cell)
        {
            table.RequireRoomFor(array.Count);
            for (var row = 0; row < array.Count; row++)
            {
                var tag = cursor.ReadTag();
                if (ReadHead(tag) is { Class: Class.Struct, Count: 1 } entry)
                {
                    TakeRows(table, entry, row, most: 1);
                }

                cursor.SkipTo(Math.Min(tag.End, array.End));
            }
        }
    }

    private void TakeRows(MatTable table, Head array, int first, int most)
    {
        var fields = ReadFieldNames(array);
        var wanted = Array.ConvertAll(fields, table.Fields.Contains);
        for (var row = first; row < first + array.Count; row++)
        {
            for (var field = 0; field < fields.Length; field++)
            {
                var tag = cursor.ReadTag();
                if (wanted[field])
                {
                    table.Put(row, fields[field], ReadValues(ReadHead(tag), most, nesting: 0).DefaultIfEmpty());
                }

                cursor.SkipTo(Math.Min(tag.End, array.End));
            }
        }
    }

    // The cursor moves as the values are taken, so that a table can refuse them before they fill the memory.
    private IEnumerable<MatValue> ReadValues(Head array, int most, int nesting) => array switch
    {
        { Count: 0 } => [],
        { Class: Class.Char } => MatValue.Lines(ReadText(array.End), array.Shape[0]).Take(most),
        { IsNumeric: true } => ReadNumbers(array.End).Take(most).Select(number => new MatValue(number)),
        { Class: Class.Cell } when nesting < SetFields.MaxNesting => ReadCells(array, most, nesting + 1),
        _ => [],
    };

    private IEnumerable<MatValue> ReadCells(Head array, int most, int nesting)
    {
        for (var i = 0; i < Math.Min(array.Count, most); i++)
        {
            var tag = cursor.ReadTag();
            var value = ReadValues(ReadHead(tag), most: 1, nesting).FirstOrDefault();
            cursor.SkipTo(Math.Min(tag.End, array.End));
            yield return value;
        }
    }

    private Head ReadHead() => ReadHead(cursor.ReadTag());

    private Head ReadHead(Mat5Element tag)
    {
        if (tag.Type != Mat5Type.Matrix)
        {
            throw set.Damaged($"the variable at byte {start} has an element of type {(int)tag.Type} where an array belongs");
        }

        var flags = tag.Bytes > 0 ? (long)ReadNumbers(tag.End).FirstOrDefault() : 0;
        var kind = (Class)(flags & byte.MaxValue);

        // Objects such as strings and tables have a layout of their own, which is not published.
        if (kind is Class.Empty or > Class.LastNumeric)
        {
            return new(Class.Empty, IsComplex: false, [0, 0], Count: 0, Name: "", tag.End);
        }

        var shape = ReadNumbers(tag.End);
        var count = shape.Aggregate(1.0, (product, length) => product * length);
        if (shape.Length is 0 or > MaxRank || !Array.TrueForAll(shape, length => length is >= 0 and <= int.MaxValue))
        {
            throw set.Damaged($"the variable at byte {start} has an array of impossible size");
        }

        var name = Encoding.Latin1.GetString(cursor.ReadContent(cursor.ReadTag(), tag.End));
        return new(kind, (flags & ComplexFlag) != 0, Array.ConvertAll(shape, length => (long)length), (long)count, name, tag.End);
    }

    private string[] ReadFieldNames(Head array)
    {
        var length = (int)ReadNumbers(array.End).FirstOrDefault();
        var names = cursor.ReadContent(cursor.ReadTag(), array.End);
        return names.Length == 0 ? []
            : length > 0 && names.Length / length <= MaxFields
            ? [.. names.Chunk(length).Select(name => Encoding.Latin1.GetString(name).Split('\0', 2)[0])]
            : throw set.Damaged($"a structure does not have from 1 to {MaxFields} named fields");
    }

    private double[] ReadNumbers(long end)
    {
        var tag = cursor.ReadTag();
        var size = tag.Type.Size();
        if (size == 0 || tag.Bytes % size != 0)
        {
            throw set.Damaged($"the variable at byte {start} has an element of type {(int)tag.Type} where numbers belong");
        }

        var bytes = cursor.ReadContent(tag, end);
        var numbers = new double[bytes.Length / size];
        tag.Type.Decode(bigEndian, bytes, numbers);
        return numbers;
    }

    private string ReadText(long end)
    {
        var tag = cursor.ReadTag();
        var bytes = cursor.ReadContent(tag, end);
        return tag.Type switch
        {
            Mat5Type.Utf16 or Mat5Type.UInt16 or Mat5Type.Int16 =>
                (bigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode).GetString(bytes),
            Mat5Type.Utf32 or Mat5Type.UInt32 or Mat5Type.Int32 => new UTF32Encoding(bigEndian, byteOrderMark: false).GetString(bytes),
            _ => LenientText.Decode(bytes),
        };
    }

    /// <summary>What an array says of itself before its content. Only a variable has a name.</summary>
    private sealed record Head(Class Class, bool IsComplex, long[] Shape, long Count, string Name, long End)
    {
        public bool IsNumeric => Class is >= Class.FirstNumeric and <= Class.LastNumeric;
    }
}

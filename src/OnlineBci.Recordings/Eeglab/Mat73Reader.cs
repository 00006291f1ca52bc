using PureHDF;
using PureHDF.VOL.Native;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>
/// Takes a data set's fields from a MAT 7.3 file. In this HDF5 a structure is a group, dimensions are in reverse order,
/// and cells and the fields of an array of structures are arrays of references.
/// </summary>
internal sealed class Mat73Reader(Hdf5File file, SetFields set)
{
    public static void Read(RecordingFile stored, SetFields set)
    {
        using var file = new Hdf5File(stored);
        file.Guard(() => new Mat73Reader(file, set).TakeFields(file.Root, "", nesting: 0));
    }

    private static IH5Object? Child(IH5Group group, string name) => group.LinkExists(name) ? group.Get(name) : null;

    private static string ClassOf(NativeDataset array) =>
        array.AttributeExists("MATLAB_class") ? array.Attribute("MATLAB_class").Read<string>().TrimEnd('\0') : "";

    // An empty array stores its dimensions in place of its values.
    private static NativeDataset? Filled(IH5Object? array) =>
        array is NativeDataset dataset && !dataset.AttributeExists("MATLAB_empty") && dataset.Space.Type != H5DataspaceType.Null
            ? dataset
            : null;

    private static bool HoldsReferences(NativeDataset array) => array.Type.Class == H5DataTypeClass.Reference;

    private SetFields TakeFields(IH5Group group, string path, int nesting)
    {
        foreach (var name in SetFields.Containers.Where(_ => nesting < SetFields.MaxNesting))
        {
            if (Child(group, name) is IH5Group inner)
            {
                TakeFields(inner, $"{path}/{name}", nesting + 1);
            }
        }

        foreach (var name in SetFields.SampleNames.Union(SetFields.ValueNames))
        {
            var array = Child(group, name);
            if (Filled(array) is { } several && name == "srate" && HoldsReferences(several) && file.CountOf(several) > 1)
            {
                throw set.SeveralSets();
            }

            if (Filled(array) is { } data && SetFields.SampleNames.Contains(name) && !HoldsReferences(data) && ClassOf(data) != "char")
            {
                set.Samples = Hdf5Samples.Of(file, data, $"{path}/{name}", set);
            }
            else if (array is not null)
            {
                set[name] = ReadValues(array, nesting: 0).FirstOrDefault();
            }
        }

        foreach (var name in SetFields.TableNames)
        {
            TakeTable(set.Table(name), Child(group, name));
        }

        return set;
    }

    private void TakeTable(MatTable table, IH5Object? array)
    {
        if (array is IH5Group columns)
        {
            TakeRows(table, columns, first: 0, most: int.MaxValue);
        }
        else if (Filled(array) is { } cells && HoldsReferences(cells))
        {
            table.RequireRoomFor(file.CountOf(cells));
            foreach (var (row, entry) in ReadReferences(cells).Index())
            {
                if (entry is IH5Group fields)
                {
                    TakeRows(table, fields, row, most: 1);
                }
            }
        }
    }

    private void TakeRows(MatTable table, IH5Group columns, int first, int most)
    {
        foreach (var field in table.Fields)
        {
            if (Filled(Child(columns, field)) is { } column)
            {
                table.RequireRoomFor(HoldsReferences(column) ? file.CountOf(column) : 0);
                table.Put(first, field, ReadValues(column, nesting: 0).Take(most));
            }
        }
    }

    private IEnumerable<MatValue> ReadValues(IH5Object stored, int nesting)
    {
        if (Filled(stored) is not { } array)
        {
            return [];
        }

        if (HoldsReferences(array))
        {
            return nesting > SetFields.MaxNesting
                ? [] : ReadReferences(array).Select(cell => ReadValues(cell, nesting + 1).FirstOrDefault());
        }

        // An object, such as a string, is stored as numbers that point into data whose layout is not published.
        if (Hdf5Samples.ReaderOf(array) is not { } read || array.AttributeExists("MATLAB_object_decode"))
        {
            return [];
        }

        var numbers = new double[SmallCountOf(array)];
        if (numbers.Length == 0)
        {
            return [];
        }

        read(array, default, null, numbers);
        return ClassOf(array) == "char"
            ? MatValue.Lines(string.Concat(numbers.Select(code => (char)code)), (long)array.Space.Dimensions.LastOrDefault())
            : numbers.Select(number => new MatValue(number));
    }

    private IEnumerable<IH5Object> ReadReferences(NativeDataset array) =>
        SmallCountOf(array) == 0 ? [] : array.Read<NativeObjectReference1[]>().Select(file.Follow);

    private long SmallCountOf(NativeDataset array) => file.CountOf(array) is var count and <= SetFields.MaxValueBytes / sizeof(double)
        ? count
        : throw set.Damaged("a name or value claims an absurd size");
}

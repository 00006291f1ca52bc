using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>Reads EEGLAB data sets, which are MATLAB files. Times are seconds from the first sample.</summary>
internal static class EeglabReader
{
    private const int MaxChannels = 10_000;
    private const double MinRate = 1e-4, MaxRate = 1e7;

    public static RecordingFormat Format { get; } = new("EEGLAB", [".set"], Recognises, Open) { Companions = [".fdt"] };

    // Neither MAT 4 nor the bare numbers of an .fdt have a signature.
    private static bool Recognises(RecordingSource source) => MatHeader.IsIn(source.Start) || DataFile.IsFdt(source.Path)
        || (source.Path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase) && source.Start.Contains((byte)0));

    private static Recording Open(RecordingSource source)
    {
        var given = !MatHeader.IsIn(source.Start) && DataFile.IsFdt(source.Path) ? source.Path : null;
        var warnings = new List<string>();
        var set = ReadFields(given is null ? source.Path : DataFile.SetOf(given), warnings);
        if (set["srate"].Number is not (>= MinRate and <= MaxRate and var rate))
        {
            throw set.Damaged($"srate is '{set["srate"].Text}', not a positive rate in Hz");
        }

        var width = WidthOf(set);
        var epochs = set.Count("trials") is > 1 and var trials ? trials : 1;
        var length = set.Count("pnts");
        if (set.Samples is { Shape: [_, var points, > 1 and var stored] })
        {
            length = points;
            epochs = stored;
        }

        var data = set.Samples ?? DataFile.Open(given ?? DataFile.Find(set, warnings), width, length * epochs);
        var samples = Reconcile(set, length * epochs, data.Values / width, warnings);
        var events = new SetEvents(set, rate, samples, epochs > 1 ? length : 0, warnings);
        var dataPath = Path.GetFullPath(data.Path);
        var blocks = new Timeline(rate, samples, events.Segments).Read(width, () => data.Open(dataPath), open => open.Next);
        var layout = new SignalLayout(ChannelsOf(set, width, warnings), rate);
        return new(source.Path, [new(DataFile.Stem(set.Path), "EEG", layout, () => blocks)], events.Cues, warnings);
    }

    private static SetFields ReadFields(string path, List<string> warnings)
    {
        using var file = RecordingFile.Open(path);
        var set = new SetFields(path);
        var start = file.ReadStart(MatHeader.Bytes);
        var whole = true;
        if (MatHeader.IsIn(start))
        {
            var header = MatHeader.Read(start) ?? throw file.Damaged("its MATLAB header is cut short or names no known version");
            if (header.IsHdf5)
            {
                Mat73Reader.Read(file, set);
            }
            else
            {
                whole = Mat5Reader.Read(file, header.BigEndian, set);
            }
        }

        if (!set.Has("srate") || (set.Samples is null && !set.Has("data") && !set.Has("datfile")))
        {
            throw !whole ? file.Damaged("it is cut short before its rate and its samples") : new InputException(
                $"'{path}' is a plain MATLAB .mat file, not an EEGLAB data set with 'data' and 'srate', so it is not read. "
                + "Import its array into EEGLAB with pop_importdata and save a .set, or export it as CSV with writematrix.");
        }

        if (!whole)
        {
            warnings.Add("The file is cut short, so events and channel names may be missing.");
        }

        return set;
    }

    private static int WidthOf(SetFields set)
    {
        var declared = set.Count("nbchan");
        var width = set.Samples?.Shape switch
        {
            // MATLAB has no vector without a direction, and writers pick either.
            [_, 1] when declared == 1 => 1,
            [var rows, ..] when declared > 0 && rows != declared =>
                throw set.Damaged($"nbchan is {declared}, but the data have {rows} rows"),
            [var rows, ..] => rows,
            _ => declared,
        };
        return width is >= 1 and <= MaxChannels ? (int)width : throw set.Damaged($"it has {width} channels, not from 1 to {MaxChannels}");
    }

    // An array inside the file has a size of its own, which overrules pnts, as it does in EEGLAB.
    private static long Reconcile(SetFields set, long declared, long present, List<string> warnings)
    {
        var samples = declared > 0 && set.Samples is null ? Math.Min(declared, present) : present;
        if (declared > 0 && declared != present)
        {
            warnings.Add($"The header gives {declared} samples and the data hold {present}; {samples} are read.");
        }

        return samples > 0 ? samples : throw set.Damaged("it holds no whole sample");
    }

    // EEGLAB states no unit, and takes all data for µV.
    private static SignalChannel[] ChannelsOf(SetFields set, int width, List<string> warnings)
    {
        var listed = set.Channels.Rows;
        if (listed > 0 && listed != width)
        {
            warnings.Add($"The file lists {listed} channel names for {width} channels, so none is used.");
        }

        string Field(int row, string name) => listed == width ? set.Channels[row, name].Text : "";
        return [.. Enumerable.Range(0, width).Select(row => new SignalChannel(Field(row, "labels"), "µV", Field(row, "type")))];
    }
}

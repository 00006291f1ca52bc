using System.Text;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>Reads an ASCII data file, in which a line holds a sample or, if vectorized, a channel.</summary>
internal static class AsciiSamples
{
    private const string Section = "ASCII Infos";
    private const int BufferBytes = 1 << 16;

    public static SampleStore Survey(RecordingFile file, InfoFile info, BrainVisionHeader header, ICollection<string> warnings)
    {
        var start = file.ReadStart(Encoding.UTF32.Preamble.Length);
        var encoding = InfoFile.MarkedEncoding(start) ?? Encoding.UTF8;
        var cursor = new WordCursor(file, encoding, start.StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0, BufferBytes);
        var skipped = info.Count(Section, "SkipColumns");
        var lines = Lines(cursor, info.Count(Section, "SkipLines"), skipped, header.Width, warnings);
        if (!header.Vectorized)
        {
            var (first, samples) = CountSamples(file, lines, header.Width, warnings);
            return new(
                header.Reconcile(samples, warnings),
                data => Multiplexed(data, new(data, encoding, first, BufferBytes), header.Width, skipped));
        }

        var channels = lines.Take(header.Width + 1).ToArray();
        if (channels.Length != header.Width || channels.Any(line => line.Values != channels[0].Values))
        {
            throw file.Damaged($"it does not hold {header.Width} lines with the same number of values, one for each vectorized channel");
        }

        var share = Math.Clamp((1 << 22) / header.Width, 1 << 10, BufferBytes);
        return new(
            header.Reconcile(channels[0].Values, warnings),
            data => Vectorized(data, Array.ConvertAll(channels, line => new WordCursor(data, encoding, line.Start, share)), skipped));
    }

    /// <summary>The lines that hold values. Text above the first of them is a title, whatever the header says.</summary>
    private static IEnumerable<Line> Lines(
        WordCursor cursor, long skippedLines, long skippedColumns, int width, ICollection<string> warnings)
    {
        var (begun, titles) = (false, 0L);
        for (var number = 1L; !cursor.AtEnd; number++, cursor.NextLine())
        {
            var start = cursor.Position;
            if (number <= skippedLines || cursor.SkipWords(skippedColumns + 1) <= skippedColumns)
            {
                continue;
            }

            // A full line with any number in it is a damaged sample, and must not pass for a title.
            var (values, numbers) = (1L, !begun && cursor.Number is not null);
            var title = !begun && !numbers;
            for (; cursor.NextWord(); values++)
            {
                numbers = numbers || (title && cursor.Number is not null);
            }

            if (title && !(numbers && values == width))
            {
                titles++;
                continue;
            }

            if (!begun && titles > 0)
            {
                warnings.Add($"The data begin at line {number}; {titles} more lines than SkipLines gives are text, and are left out.");
            }

            begun = true;
            yield return new(number, start, values, cursor.AtEnd);
        }
    }

    private static (long First, long Samples) CountSamples(
        RecordingFile file, IEnumerable<Line> lines, int width, ICollection<string> warnings)
    {
        var (first, samples) = (0L, 0L);
        foreach (var line in lines)
        {
            if (line.Values == width)
            {
                first = samples++ == 0 ? line.Start : first;
            }
            else if (line.Unfinished && line.Values < width)
            {
                warnings.Add($"Line {line.Number}, the last, is cut short and left out.");
            }
            else
            {
                throw file.Damaged($"line {line.Number} has {line.Values} values between spaces or tabs, and the header {width} channels");
            }
        }

        return (first, samples);
    }

    private static NextSamples Multiplexed(RecordingFile file, WordCursor cursor, int width, long skipped) => values =>
    {
        for (var i = 0; i < values.Length; i += width, cursor.NextLine())
        {
            while (cursor.SkipWords(skipped + 1) <= skipped && !cursor.AtEnd)
            {
                cursor.NextLine();
            }

            for (var c = 0; c < width; c++, cursor.NextWord())
            {
                values[i + c] = ValueAt(cursor, file);
            }
        }
    };

    private static NextSamples Vectorized(RecordingFile file, WordCursor[] cursors, long skipped)
    {
        Array.ForEach(cursors, cursor => cursor.SkipWords(skipped));
        return values =>
        {
            for (var c = 0; c < cursors.Length; c++)
            {
                for (var i = c; i < values.Length; i += cursors.Length)
                {
                    cursors[c].NextWord();
                    values[i] = ValueAt(cursors[c], file);
                }
            }
        };
    }

    private static double ValueAt(WordCursor cursor, RecordingFile file) =>
        cursor.Number ?? throw file.Damaged($"'{cursor.Word}', before byte {cursor.Position}, is not a plain number");

    private readonly record struct Line(long Number, long Start, long Values, bool Unfinished);
}

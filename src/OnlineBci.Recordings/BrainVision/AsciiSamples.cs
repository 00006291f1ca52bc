using System.Text;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>Reads an ASCII data file, in which a line holds a sample or, if vectorized, a channel.</summary>
internal static class AsciiSamples
{
    private const string Section = "ASCII Infos";
    private const int BufferBytes = 1 << 16;

    // Each vectorized channel is read through a buffer of its own, and together they take about this much.
    private const int VectorizedBytes = 1 << 22, MinBufferBytes = 1 << 10;

    public static (long Samples, Func<RecordingFile, NextSamples> Start) Scan(
        RecordingFile file, IniFile info, BrainVisionHeader header, ICollection<string> warnings)
    {
        var start = file.ReadStart(Encoding.UTF32.Preamble.Length);
        var encoding = IniFile.MarkedEncoding(start) ?? Encoding.UTF8;
        var cursor = new WordCursor(file, encoding, start.StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0, BufferBytes);
        var skipped = info.Count(Section, "SkipColumns");
        var lines = Lines(cursor, info.Count(Section, "SkipLines"), skipped, header.Width, warnings);
        if (!header.Vectorized)
        {
            var (first, samples) = CountSamples(file, lines, header.Width, warnings);
            return (header.Reconcile(samples, warnings),
                data => Multiplexed(new(data, encoding, first, BufferBytes), header.Width, skipped));
        }

        var channels = lines.Take(header.Width + 1).ToArray();
        if (channels.Length != header.Width || channels.Any(line => line.Values != channels[0].Values))
        {
            throw file.Damaged($"it does not hold {header.Width} lines with the same number of values, one for each vectorized channel");
        }

        var share = Math.Clamp(VectorizedBytes / header.Width, MinBufferBytes, BufferBytes);
        return (header.Reconcile(channels[0].Values, warnings),
            data => Vectorized(Array.ConvertAll(channels, line => new WordCursor(data, encoding, line.Start, share)), skipped));
    }

    /// <summary>The lines that hold values. Text above the first of them is a title, whatever the header says.</summary>
    private static IEnumerable<Line> Lines(
        WordCursor cursor, long skippedLines, long skippedColumns, int width, ICollection<string> warnings)
    {
        var begun = false;
        var titles = 0L;
        for (var number = 1L; !cursor.AtEnd; number++, cursor.NextLine())
        {
            var start = cursor.Position;
            if (number <= skippedLines || cursor.SkipWords(skippedColumns + 1) <= skippedColumns)
            {
                continue;
            }

            // A full line with any number in it is a damaged sample, and must not pass for a title.
            var values = 1L;
            var numbers = !begun && cursor.Number is not null;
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
        var first = 0L;
        var samples = 0L;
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

    private static NextSamples Multiplexed(WordCursor cursor, int width, long skipped) => values =>
    {
        for (var i = 0; i < values.Length; i += width, cursor.NextLine())
        {
            while (cursor.SkipWords(skipped + 1) <= skipped && !cursor.AtEnd)
            {
                cursor.NextLine();
            }

            for (var c = 0; c < width; c++, cursor.NextWord())
            {
                values[i + c] = cursor.Value;
            }
        }
    };

    private static NextSamples Vectorized(WordCursor[] cursors, long skipped)
    {
        Array.ForEach(cursors, cursor => cursor.SkipWords(skipped));
        return values =>
        {
            for (var c = 0; c < cursors.Length; c++)
            {
                for (var i = c; i < values.Length; i += cursors.Length)
                {
                    cursors[c].NextWord();
                    values[i] = cursors[c].Value;
                }
            }
        };
    }

    private readonly record struct Line(long Number, long Start, long Values, bool Unfinished);
}

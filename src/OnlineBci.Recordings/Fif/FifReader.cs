using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Fif;

/// <summary>Reads the raw FIF files of MNE and Neuromag. Times are seconds from the first sample.</summary>
internal static class FifReader
{
    // Every file begins with the tag that holds its id.
    public static RecordingFormat Format { get; } = new("FIF", [".fif"], source => source.Start is [0, 0, 0, 100, 0, 0, 0, 31, ..], Open)
    {
        ContinuesAnother = ContinuesAnother,
    };

    private static Recording Open(RecordingSource source)
    {
        var warnings = new List<string>();
        var first = FifPart.Read(source.Path);
        var channels = first.Channels();
        if (channels.Length == 0)
        {
            throw new InputException($"'{source.Path}' has only MEG channels. Use a recording with EEG.");
        }

        if (first.HasPrevious)
        {
            warnings.Add("This is a later part of a split recording. Give the first part to read all of it.");
        }

        var files = new List<(string Path, long Samples)>();
        var segments = new List<Segment> { new(0, 0) };
        var origin = first.Stretches[0].First;
        var end = origin;
        var samples = 0L;
        foreach (var (path, part) in Parts(Path.GetFullPath(source.Path), first, warnings))
        {
            files.Add((path, part.Stretches.Sum(stretch => stretch.Samples)));

            // A part that numbers its samples afresh follows at once.
            var shift = Math.Max(end - part.Stretches[0].First, 0);
            foreach (var stretch in part.Stretches)
            {
                if (stretch.First + shift > end)
                {
                    segments.Add(new(samples, (stretch.First + shift - origin) / first.Rate));
                }

                samples += stretch.Samples;
                end = stretch.End + shift;
            }

            if (segments.Count > FifPart.MaxStretches)
            {
                throw RecordingFile.Damaged(source.Path, $"it has more than {FifPart.MaxStretches} skips");
            }
        }

        var timeline = new Timeline(first.Rate, samples, segments);
        var signal = new RecordedSignal(
            Path.GetFileNameWithoutExtension(source.Path),
            type: null,
            new SignalLayout(Array.ConvertAll(channels, channel => channel.Description), first.Rate),
            () => timeline.Read(channels.Length, () => new FifSamples(files, first.Width, channels), data => data.Fill));

        // The first part lists the annotations of all.
        return new Recording(source.Path, [signal], first.Annotations.Cues(first.Date, origin / first.Rate, warnings), warnings);
    }

    private static IEnumerable<(string Path, FifPart Part)> Parts(string path, FifPart first, List<string> warnings)
    {
        HashSet<string> seen = [path];
        for (var part = first; part is not null;)
        {
            yield return (path, part);
            if (part.IsCut)
            {
                warnings.Add($"'{Path.GetFileName(path)}' is cut short; its whole samples are read.");
            }

            if (part.Next is not { } next)
            {
                break;
            }

            path = PathOf(next, path);
            part = seen.Add(path)
                ? Continuation(path, first, warnings)
                : throw RecordingFile.Damaged(path, "its parts name each other in a circle");
        }
    }

    private static FifPart? Continuation(string path, FifPart first, List<string> warnings)
    {
        try
        {
            var part = FifPart.Read(path);
            return part.Rate == first.Rate && part.Width == first.Width && part.Channels().SequenceEqual(first.Channels())
                ? part
                : throw new InputException($"'{path}' has other channels or another rate. Put the right file there.");
        }
        catch (InputException e)
        {
            warnings.Add($"The recording is split, and is read only up to '{Path.GetFileName(path)}': {e.Message}");
            return null;
        }
    }

    // A stored name may have the folder of the computer that recorded. The parts of NAME.fif are NAME-1.fif, NAME-2.fif and so on.
    private static string PathOf(FifPart.Reference next, string current)
    {
        var name = Path.GetFileName(current);
        var dot = name.LastIndexOf(".fif", StringComparison.OrdinalIgnoreCase) is >= 0 and var found ? found : name.Length;
        var number = $"-{next.Number - 1}";
        var stem = name[..dot].EndsWith(number, StringComparison.Ordinal) ? name[..(dot - number.Length)] : name[..dot];
        var stored = next.Name?[(next.Name.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
        return Path.Join(Path.GetDirectoryName(current), stored ?? $"{stem}-{next.Number}{name[dot..]}");
    }

    private static bool ContinuesAnother(string path)
    {
        try
        {
            return FifPart.Read(path).HasPrevious;
        }
        catch (InputException)
        {
            // Opening it will say what is wrong.
            return false;
        }
    }
}

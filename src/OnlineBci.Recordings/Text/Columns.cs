using System.Globalization;
using System.Text.RegularExpressions;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Text;

/// <summary>What each column of a recording's table is for.</summary>
internal sealed partial class Columns
{
    public Columns(TableShape shape, List<string> warnings)
    {
        var isOpenBci = shape.Preamble.Contains("OpenBCI Raw", StringComparison.OrdinalIgnoreCase);
        if (!isOpenBci && BrainFlowLayout.Of(shape) is { } board)
        {
            Channels.AddRange(board.Eeg.Select(column => (column, new SignalChannel("", "uV"))));
            Markers.AddRange(board.Marker < 0 ? [] : [(board.Marker, "Marker")]);
            Time = board.Time;
            Needed = Math.Max(board.Time, board.Marker) + 1;
            warnings.Add($"The columns have no names, and are read as BrainFlow's: EEG in {board.Eeg[0] + 1} to {board.Eeg[^1] + 1}, "
                + $"the time in {Time + 1}{(board.Marker < 0 ? "" : $", markers in {board.Marker + 1}")}. If that is wrong, add a header.");
            return;
        }

        var names = isOpenBci && shape.Header.All(name => name is "") ? OldOpenBciNames(shape) : shape.Header;
        DeclaredRate = LenientText.Number(Rate().Match(shape.Preamble).Groups[1].Value)
            ?? LenientText.Number(OpenVibeRate().Match(names.FirstOrDefault("")).Groups[1].Value);
        Events = OpenVibeEvents.Of(Array.ConvertAll(names, KeyOf));

        // muse-lsl appends the marker stream's channels, under any name, to the headband's.
        string[] muse = ["timestamps", "TP9", "AF7", "AF8", "TP10"];
        var isMuse = names.Take(muse.Length).SequenceEqual(muse, StringComparer.OrdinalIgnoreCase);
        var times = new List<(int Column, string Unit)>();
        for (var c = 0; c < names.Length; c++)
        {
            var (label, unit) = Unit().Match(names[c]) is { Success: true } match
                ? (match.Groups["label"].Value, match.Groups["unit"].Value)
                : (names[c], "");
            var key = KeyOf(label);

            // OpenViBE's older files state the rate in a column that only the first row fills.
            if (Events?.Owns(c) == true || key is "sampling rate")
            {
                continue;
            }

            var cells = shape.Column(c);
            var kind = ChannelKinds.Of(new(label));
            var step = c == 0 && key is "" && names.Length > 1 ? Step(cells, leastSteps: names[1] is "" ? 4 : 1) : 0;
            if (Counter().IsMatch(key) || step == 1)
            {
                Needed = c + 1;
                NoteGuess(key is "" && names[1] is "", "counts the samples", warnings);
            }
            else if (TimeName().IsMatch(key) || (cells.Length > 0 && cells.All(Cell.LooksLikeTime)) || step > 0)
            {
                times.Add((c, unit is "" ? key.Split(' ')[^1] : unit.ToLowerInvariant()));
                NoteGuess(c == 0 && key is "", "is the time", warnings);
            }
            else if (kind == ChannelKind.Trigger || MarkerName().IsMatch(key) || (isMuse && c >= muse.Length && kind == ChannelKind.Eeg)
                || (ScalpPosition.Of(label) is null && cells.Length > 0 && cells.All(cell => char.IsLetter(cell[0]))))
            {
                Markers.Add((c, label is "" ? $"{c + 1}" : label));
            }
            else
            {
                // A bracket that names no unit, as in "Digital Channel 0 (D11)", belongs to the label.
                var isVoltage = (isOpenBci && kind == ChannelKind.Eeg) || isMuse;
                Channels.Add((c, unit is not "" && !(isOpenBci && VoltageUnit.ToMicrovolts(unit) is null)
                    ? new(label, unit)
                    : new(names[c], isVoltage ? "uV" : "")));
                Needed = c + 1;
            }
        }

        if (times.Count > 0)
        {
            // Numbers have no time zone and no midnight.
            (Time, TimeUnit) = times.MinBy(time => shape.Column(time.Column).Any(Cell.LooksLikeTime));
            HasDates = shape.Column(Time).Any(Cell.LooksLikeTime);
            Needed = Math.Max(Needed, times[^1].Column + 1);
        }
    }

    public List<(int Column, SignalChannel Channel)> Channels { get; } = [];

    public List<(int Column, string Name)> Markers { get; } = [];

    public OpenVibeEvents? Events { get; }

    /// <summary>The column of the time stamps, or -1.</summary>
    public int Time { get; } = -1;

    /// <summary>The word in the time column's name that may be its unit.</summary>
    public string TimeUnit { get; } = "";

    public bool HasDates { get; }

    /// <summary>The rate that the header or the lines above it state.</summary>
    public double? DeclaredRate { get; }

    /// <summary>The cells that each row must have. Writers often leave out an empty marker at the end.</summary>
    public int Needed { get; }

    private static string KeyOf(string name) => name.ToLowerInvariant().Replace('_', ' ').Replace('\u00a0', ' ');

    private static void NoteGuess(bool isGuess, string role, List<string> warnings)
    {
        if (isGuess)
        {
            warnings.Add($"The first column has no name and rises evenly, so we take it that it {role}. If it is a channel, add a header.");
        }
    }

    // The usual step of a column that rises as evenly as a clock, with nine steps in ten under three times the median; else 0.
    private static double Step(string[] cells, int leastSteps)
    {
        var values = Array.ConvertAll(cells, cell => LenientText.AnyNumber(cell) ?? double.NaN);
        var steps = values.Zip(values.Skip(1), (before, after) => after - before).Order().ToArray();
        return steps.Length >= leastSteps && steps[0] >= 0 && steps[steps.Length / 2] is var median
            && steps[steps.Length * 9 / 10] < 3 * median ? median : 0;
    }

    // Up to version 4 the GUI names no columns: an index, the EEG, auxiliary inputs, the time of day, and from 4.1 Unix time.
    private static string[] OldOpenBciNames(TableShape shape)
    {
        const int AuxiliaryInputs = 3;
        var clock = Array.FindIndex(shape.Sample[0], Cell.LooksLikeTime) is >= 0 and var found ? found : shape.Header.Length;
        var count = ChannelCount().Match(shape.Preamble) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : clock - 1 - AuxiliaryInputs;
        return [.. shape.Header.Select((_, c) =>
            c == 0 ? "Sample Index" : c >= clock ? "Timestamp" : c <= count ? $"EXG Channel {c - 1}" : $"Aux Channel {c - count - 1}")];
    }

    [GeneratedRegex(
        @"^(?<label>.*?\S)( ?[(\[](?<unit>[^()\[\]]{1,20})[)\]]|[ _/](?<unit>[uµμmn]V))$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Unit();

    [GeneratedRegex(@"^((sample ?)?(index|idx|number|num|no\.?|nr|count|counter)"
        + "|samples?|n|#|row|epoch|date|unnamed: 0|event (date|duration))$")]
    private static partial Regex Counter();

    [GeneratedRegex(@"^((unix|lsl|elapsed|date|epoch) ?)?(time ?stamps?|times?|t|ts|elapsed|sec(ond)?s?|ms|milliseconds)"
        + "( ?(in )?(s|secs?|seconds|m?sec|ms|milliseconds|[uµμn]s)|:.*)?$")]
    private static partial Regex TimeName();

    [GeneratedRegex("^(labels?|class|cues?|annotations?|condition|trial type|target|comments?|notes?)$")]
    private static partial Regex MarkerName();

    [GeneratedRegex(@"sampl(?:e|ing)[ _]?rate *[=:] *([1-9][0-9]{0,5}(?:[.,][0-9]{1,2})?) *Hz", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();

    [GeneratedRegex("^time: ?([1-9][0-9]{0,5}) ?Hz$", RegexOptions.IgnoreCase)]
    private static partial Regex OpenVibeRate();

    [GeneratedRegex("Number of channels *= *([0-9]{1,3})", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelCount();
}

using System.CommandLine;
using OnlineBci.Core;

namespace OnlineBci.Cli;

/// <summary>One value of a flag such as <c>--baseline</c>.</summary>
/// <param name="Flag">The flag.</param>
/// <param name="Value">What was typed.</param>
/// <param name="Named">The files that it names; null if it is to be looked for in the names of a person's files.</param>
internal sealed record Purpose(Option Flag, string Value, IReadOnlyList<string>? Named);

/// <summary>One person's recordings, by what they are for.</summary>
/// <param name="Name">The subject's name in a data set.</param>
/// <param name="InFolders">All the recordings in the person's folders, wanted or not.</param>
/// <param name="Purposes">What the flags set aside.</param>
internal sealed record PersonFiles(string Name, string[] InFolders, Purpose[] Purposes)
{
    /// <summary>The cued runs to calibrate on.</summary>
    public string[] Runs { get; init; } = [];

    /// <summary>Every file that may be read.</summary>
    public string[] Inputs => [.. Runs, .. Purposes.SelectMany(Picked)];

    /// <summary>The files whose names hold one of some texts, which are separated by commas.</summary>
    public static IEnumerable<string> Matching(IEnumerable<string> files, string texts) =>
        files.Where(file => texts.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Any(text => Path.GetFileName(file).Contains(text, StringComparison.OrdinalIgnoreCase)));

    public bool IsSetAside(string file) => Purposes.SelectMany(Picked).Any(other => Path.GetFullPath(other) == Path.GetFullPath(file));

    /// <summary>The files that a flag sets aside.</summary>
    /// <exception cref="InputException">One of its values picks no file, or no run is left.</exception>
    public string[] For(Option flag)
    {
        Purpose[] own = [.. Purposes.Where(purpose => purpose.Flag == flag)];
        if (Array.Find(own, purpose => !Picked(purpose).Any()) is { } vain)
        {
            throw new InputException(InFolders is [var example, ..]
                ? $"{flag.Name} '{vain.Value}' matches no file of this person. Give a part of a name such as {Path.GetFileName(example)}."
                : $"{flag.Name}: there is no file '{vain.Value}'. Check its path.");
        }

        return own is [] || Runs is [_, ..]
            ? [.. own.SelectMany(Picked).Distinct()]
            : throw new InputException($"No run is left to calibrate on. Give {flag.Name} fewer files, or name more runs.");
    }

    private IEnumerable<string> Picked(Purpose purpose) => purpose.Named ?? Matching(InFolders, purpose.Value);
}

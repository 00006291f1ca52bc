using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Sessions.Live;

/// <summary>What belongs to one amplifier: where its EEG comes from, its model, and where its decisions go.</summary>
public record AmplifierSettings
{
    /// <summary>The EEG stream: a name, source id, type or XPath predicate. By default the only one.</summary>
    public string? Stream { get; set; }

    /// <summary>The model's file. When it is replaced, the new model takes over.</summary>
    public string? Model { get; set; }

    /// <summary>The stream of cues, named as the EEG stream is. By default the one that goes with the EEG.</summary>
    public string? Markers { get; set; }

    /// <summary>A new XDF file for the whole session. <c>{time}</c> stands for the date and time.</summary>
    public string? Record { get; set; }

    /// <summary>The HOST:PORT to which each decision also goes, as OSC.</summary>
    public string? Osc { get; set; }

    /// <summary>The name of the decision stream.</summary>
    public string Output { get; set; } = "OnlineBci";

    /// <summary>Everything that would keep a session from starting, each with its cure.</summary>
    public IEnumerable<string> Problems() => new[]
    {
        string.IsNullOrWhiteSpace(Output) ? "The decision stream has no name. Give --output one, or leave it out." : null,
        ProblemOf(Osc, OscSink.Target),
        Path.Exists(Record) ? NewFile.Refusal(Record) : null,
        ProblemOf(Model, ModelFile.Load),
    }.OfType<string>();

    private static string? ProblemOf(string? setting, Func<string, object> read)
    {
        try
        {
            _ = string.IsNullOrEmpty(setting) ? null : read(setting);
            return null;
        }
        catch (InputException e)
        {
            return e.Message;
        }
    }
}

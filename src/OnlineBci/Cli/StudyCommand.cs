using System.CommandLine;
using System.Text.Json;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>study</c>: the paper's experiments.</summary>
internal static class StudyCommand
{
    private static readonly JsonSerializerOptions Json =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true };

    public static Command Create() => new("study", "Repeats the paper's experiments.")
    {
        StudySyntheticCommand.Create(),
        StudyTrialsCommand.Create(),
        StudyDenoisingCommand.Create(),
    };

    public static void PrintJson<T>(T study) => Console.WriteLine(JsonSerializer.Serialize(study, Json));

    public static void Print(params IEnumerable<FigureTable> tables)
    {
        foreach (var table in tables)
        {
            Terminal.Say(table.Title);
            Terminal.Table(table.Headers, table.Rows);
        }

        Array.ForEach([Explanations.Subspaces, Explanations.FittedJ, Explanations.PaperModel], Terminal.Say);
    }
}

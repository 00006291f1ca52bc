using Spectre.Console;

namespace OnlineBci.Cli;

/// <summary>Shows on standard error how far some work has come: a bar on a terminal, a few lines in a log.</summary>
internal static class ProgressBar
{
    /// <summary>Runs <paramref name="work"/>, which reports the share that is done.</summary>
    public static T Show<T>(string title, Func<IProgress<double>, T> work)
    {
        if (!Console.IsErrorRedirected)
        {
            var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
            return console.Progress().AutoClear(true).Start(context =>
            {
                var task = context.AddTask(Markup.Escape(title), maxValue: 1);
                return work(task);
            });
        }

        return work(new Quarters(title));
    }

    private sealed class Quarters(string title) : IProgress<double>
    {
        private int _shown;

        public void Report(double share)
        {
            if ((int)(share * 4) > _shown)
            {
                _shown = (int)(share * 4);
                Terminal.Remark($"{title}: {share * 100:0}%");
            }
        }
    }
}

namespace OnlineBci.Cli;

/// <summary>
/// Shows on standard error how far some work has come: a bar on a terminal, a few lines in a log. It changes no state of the
/// terminal, so the program may end at any moment.
/// </summary>
internal sealed class ProgressBar(string title, bool isLog) : IProgress<double>
{
    private const int LogSteps = 4;
    private const int BarSteps = 40;

    private readonly Lock _gate = new();
    private int _shown;
    private int _width;

    /// <summary>Runs <paramref name="work"/>, which reports the share that is done.</summary>
    public static T Show<T>(string title, Func<IProgress<double>, T> work)
    {
        var bar = new ProgressBar(title, Console.IsErrorRedirected);
        try
        {
            bar.Draw(0);
            return work(bar);
        }
        finally
        {
            bar.Erase();
        }
    }

    public void Report(double share)
    {
        lock (_gate)
        {
            var step = (int)(share * (isLog ? LogSteps : BarSteps));
            if (step > _shown)
            {
                _shown = step;
                Draw(share);
            }
        }
    }

    private void Draw(double share)
    {
        if (!isLog)
        {
            var line = $"{title} {new string('█', _shown).PadRight(BarSteps, '·')} {share * 100,3:0}%";
            _width = line.Length;
            Console.Error.Write($"\r{line}");
        }
        else if (_shown > 0)
        {
            Terminal.Remark($"{title}: {share * 100:0}%");
        }
    }

    private void Erase()
    {
        if (_width > 0)
        {
            Console.Error.Write($"\r{new string(' ', _width)}\r");
        }
    }
}

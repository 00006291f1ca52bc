using System.Text;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Tests.Text;

/// <summary>Writes text files into a scratch folder and opens them.</summary>
public abstract class TextFiles : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static double[] Gaps(Recording recording) =>
        [.. recording.Signals[0].Read().Where(block => block.AfterGap).Select(block => Math.Round(block.Times.Span[0], 6))];

    protected static string Rows(int count, Func<int, FormattableString> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => FormattableString.Invariant(row(i)) + "\n"));

    protected Recording Open(string text, double? rate = null) => Open(Encoding.UTF8.GetBytes(text), rate);

    protected Recording Open(byte[] bytes, double? rate = null)
    {
        File.WriteAllBytes(Folder.File("run_eeg.csv"), bytes);
        return Recording.Open(Folder.File("run_eeg.csv"), new() { Rate = rate });
    }

    protected string Refusal(string text, double? rate = null) => Assert.Throws<InputException>(() => Open(text, rate)).Message;
}

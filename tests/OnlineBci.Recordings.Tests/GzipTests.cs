using System.IO.Compression;
using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Recordings.Tests;

public sealed class GzipTests : IDisposable
{
    private static readonly double[] Samples = [.. new Random(1).GetItems([.. Enumerable.Range(-500, 1000).Select(i => i / 5.0)], 8000)];

    private readonly TempFolder _folder = new();

    public GzipTests() => EdfFixture.Write(_folder.File("plain.edf"), ["C3", "C4"], 100, Samples, [(1, 4, "mi")]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_packed_file_gives_what_the_plain_one_does_and_finds_its_events()
    {
        var path = Pack("run.EDF.GZ", File.ReadAllBytes(_folder.File("plain.edf")));
        Assert.Equal(Values(_folder.File("plain.edf")), Values(path));
        Assert.Equal([new Cue(1, "mi", 4)], Recording.Open(path).Cues);
        Assert.Empty(Recording.Open(path).Warnings);

        File.WriteAllText(_folder.File("run_events.tsv"), "onset\tduration\ttrial_type\n2\t3\trest\n");

        Assert.Equal([new Cue(2, "rest", 3)], Recording.Open(path).Cues);
        Assert.Equal([_folder.File("plain.edf"), path], FileNames.RecordingsIn(_folder.Path));
    }

    [Fact]
    public void A_cut_one_gives_its_whole_samples_and_a_warning()
    {
        var path = Pack("cut.edf.gz", File.ReadAllBytes(_folder.File("plain.edf")));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^3000]);

        var values = Values(path);

        Assert.InRange(values.Length, 4000, 7900);
        Assert.Equal(Values(_folder.File("plain.edf"))[..values.Length], values);
        Assert.Contains(Recording.Open(path).Warnings, warning => warning.Contains("gzip"));
    }

    [Fact]
    public void A_bomb_and_a_file_that_is_packed_twice_are_refused()
    {
        var bomb = Pack("bomb.gz", new byte[1 << 20]);
        File.WriteAllBytes(bomb, [.. Enumerable.Repeat(File.ReadAllBytes(bomb), 2000).SelectMany(part => part)]);
        var twice = Pack("twice.gz", File.ReadAllBytes(Pack("once.gz", File.ReadAllBytes(_folder.File("plain.edf")))));

        Assert.Contains("100 times its size", Assert.Throws<InputException>(() => Recording.Open(bomb)).Message);
        Assert.Contains("twice", Assert.Throws<InputException>(() => Recording.Open(twice)).Message[^60..]);
    }

    [Fact]
    public void Damage_anywhere_is_an_input_error_or_nothing()
    {
        var packed = File.ReadAllBytes(Pack("whole.gz", File.ReadAllBytes(_folder.File("plain.edf"))));
        var random = new Random(2);

        Assert.All(Enumerable.Range(0, 60), i =>
        {
            byte[] damaged = [.. packed];
            damaged[random.Next(damaged.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(_folder.File($"{i}.gz"), damaged);
            Assert.True(Record.Exception(() => Values(_folder.File($"{i}.gz"))) is null or InputException);
        });
    }

    [Theory]
    [InlineData("a.ov", "OpenViBE")]
    [InlineData("a.CNT", "Neuroscan")]
    [InlineData("a.mff", "EGI")]
    public void A_format_that_is_not_read_is_named(string name, string maker)
    {
        if (maker == "EGI")
        {
            Directory.CreateDirectory(_folder.File(name));
        }
        else
        {
            File.WriteAllBytes(_folder.File(name), [1, 2, 3]);
        }

        Assert.Contains(maker, Assert.Throws<InputException>(() => Recording.Open(_folder.File(name))).Message);
    }

    private static double[] Values(string path) => SignalValues.Values(Recording.Open(path));

    private string Pack(string name, byte[] content)
    {
        using var gzip = new GZipStream(File.Create(_folder.File(name)), CompressionLevel.Optimal);
        gzip.Write(content);
        return _folder.File(name);
    }
}

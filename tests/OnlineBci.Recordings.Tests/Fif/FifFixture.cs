using System.Text;

namespace OnlineBci.Recordings.Tests.Fif;

/// <summary>Builds a FIF file tag by tag, with the dictionary's numbers.</summary>
internal sealed class FifFixture
{
    private readonly List<byte> _bytes = [];

    public FifFixture() => Tag(100, 31, new byte[20]);

    /// <summary>Up to the first sample: MEG, C3, a bad C4 and a stimulus channel at 100 Hz. A stored 1 of EEG is 2 µV.</summary>
    public static FifFixture Raw(int firstSample = 0)
    {
        var fif = new FifFixture().Start(100).Start(101).Whole(200, 4).Numbers(201, 4, 100);
        foreach (var (name, kind) in new[] { ("MEG 0111", 1), ("C3", 2), ("C4", 2), ("STI 014", 3) })
        {
            double[] gains = kind == 2 ? [0.5, 4e-6] : [1, 1];
            byte[] label = Encoding.ASCII.GetBytes(name.PadRight(16, '\0'));
            fif.Tag(203, 30, [.. Encode(3, 0, 0, kind), .. Encode(4, gains), .. new byte[52], .. Encode(3, 107, 0), .. label]);
        }

        return fif.Start(359).Text(3507, "C4").End().End().Start(102).Whole(208, firstSample);
    }

    public FifFixture Tag(int kind, int type, byte[] content, int? size = null, int next = 0)
    {
        _bytes.AddRange([.. Encode(3, kind, type, size ?? content.Length, next), .. content]);
        return this;
    }

    public FifFixture Numbers(int kind, int type, params double[] values) => Tag(kind, type, Encode(type, values));

    public FifFixture Whole(int kind, int value) => Numbers(kind, 3, value);

    public FifFixture Text(int kind, string text) => Tag(kind, 10, Encoding.UTF8.GetBytes(text));

    public FifFixture Start(int block) => Whole(104, block);

    public FifFixture End() => Whole(105, 0);

    /// <summary>Samples with the given values of C3.</summary>
    public FifFixture Buffer(int type, params double[] c3) => Numbers(300, type, [.. c3.SelectMany(value => new[] { 9, value, 1, 0 })]);

    public string Save(string path)
    {
        File.WriteAllBytes(path, [.. _bytes]);
        return path;
    }

    private static byte[] Encode(int type, params double[] values) => [.. values.SelectMany(value => Enumerable.Reverse(type switch
    {
        3 => BitConverter.GetBytes((int)value),
        4 => BitConverter.GetBytes((float)value),
        5 => BitConverter.GetBytes(value),
        _ => BitConverter.GetBytes((short)value),
    }))];
}

using System.Text;

namespace OnlineBci.Recordings.Tests.Gdf;

/// <summary>A channel whose digital range of ±100 stands for -199 to 201 µV, so that a stored x is 2x + 1.</summary>
internal sealed record GdfFixtureChannel(string Label, int Type = 3, int Samples = 10);

/// <summary>A row of the event table; its position counts from 1.</summary>
internal sealed record GdfFixtureEvent(int Position, int Code, int Duration = 0);

/// <summary>Writes a GDF file with data records of one second.</summary>
internal sealed record GdfFixture(string Version, GdfFixtureChannel[] Channels, long Records, byte[] Data)
{
    public GdfFixtureEvent[] Events { get; init; } = [];

    public int Mode { get; init; } = 3;

    public int EventRate { get; init; } = 10;

    public byte[] ToBytes()
    {
        var version1 = Version == "1.25";
        var count = Channels.Length;

        // Version 2 gets a block of tags after the channels.
        var header = new byte[256 * (count + (version1 ? 1 : 2))];
        void Put(int at, byte[] bytes) => bytes.CopyTo(header, at);

        Put(0, Encoding.ASCII.GetBytes($"GDF {Version}"));
        Put(184, BitConverter.GetBytes(version1 ? header.Length : header.Length / 256));
        Put(236, BitConverter.GetBytes(Records));
        Put(244, Version == "2.51" ? BitConverter.GetBytes(1.0) : [2, 0, 0, 0, 2, 0, 0, 0]);
        Put(252, BitConverter.GetBytes(count));
        foreach (var (i, channel) in Channels.Index())
        {
            void Field(int start, byte[] bytes) => Put(256 + (start * count) + (i * bytes.Length), bytes);

            Field(0, Encoding.ASCII.GetBytes($"{channel.Label}\0x".PadRight(16)));
            Field(version1 ? 96 : 102, version1 ? "uV      "u8.ToArray() : BitConverter.GetBytes((ushort)4275));
            Field(104, BitConverter.GetBytes(-199.0));
            Field(112, BitConverter.GetBytes(201.0));
            Field(120, version1 ? BitConverter.GetBytes(-100L) : BitConverter.GetBytes(-100.0));
            Field(128, version1 ? BitConverter.GetBytes(100L) : BitConverter.GetBytes(100.0));
            Field(216, BitConverter.GetBytes(channel.Samples));
            Field(220, BitConverter.GetBytes(channel.Type));
        }

        byte[] durations = [.. new byte[2 * Events.Length], .. Events.SelectMany(one => BitConverter.GetBytes(one.Duration))];
        return
        [
            .. header, .. Data, (byte)Mode,
            .. BitConverter.GetBytes(version1 ? EventRate : Events.Length)[..3],
            .. version1 ? BitConverter.GetBytes(Events.Length) : BitConverter.GetBytes((float)EventRate),
            .. Events.SelectMany(one => BitConverter.GetBytes(one.Position)),
            .. Events.SelectMany(one => BitConverter.GetBytes((ushort)one.Code)),
            .. Mode is 3 or 7 ? durations : [],
            .. new byte[Mode > 3 ? 8 * Events.Length : 0],
        ];
    }
}

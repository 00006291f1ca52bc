using System.Globalization;
using System.Text;

namespace OnlineBci.Benchmarks;

/// <summary>Larger calibrations, made from EDF+ runs of PhysioNet's layout: 64 channels, then annotations, in records of 1 s.</summary>
internal static class PhysioNetCopies
{
    private const int Channels = 64;
    private const int FirstLabel = 256, LabelBytes = 16;
    private const int CountAt = 236, CountBytes = 8;
    private const int HeaderBytes = 256 * (Channels + 2);
    private const int SampleBytes = Channels * 160 * sizeof(short);

    /// <summary>Samples that are given twice count once, so each copy moves its labels on to other channels.</summary>
    public static string[] Repeated(string[] files, int times, TempFolder folder) =>
    [
        .. Enumerable.Range(0, times * files.Length).Select(i =>
        {
            var bytes = File.ReadAllBytes(files[i % files.Length]);
            var labels = bytes[FirstLabel..(FirstLabel + (Channels * LabelBytes))];
            var shift = 5 * (i / files.Length) * LabelBytes;
            byte[] moved = [.. labels[shift..], .. labels[..shift]];
            moved.CopyTo(bytes, FirstLabel);
            File.WriteAllBytes(folder.File($"repeated-{i}.edf"), bytes);
            return folder.File($"repeated-{i}.edf");
        }),
    ];

    /// <summary>Each run goes on without cues, until together they last this long.</summary>
    public static string[] Padded(string[] files, int seconds, TempFolder folder) =>
    [
        .. files.Select((file, i) =>
        {
            var bytes = File.ReadAllBytes(file);
            var records = int.Parse(bytes.AsSpan(CountAt, CountBytes), CultureInfo.InvariantCulture);
            var recordBytes = (bytes.Length - HeaderBytes) / records;
            Encoding.ASCII.GetBytes($"{seconds / files.Length,-CountBytes}").CopyTo(bytes, CountAt);
            using var padded = File.Create(folder.File($"padded-{i}.edf"));
            padded.Write(bytes);
            for (var second = records; second < seconds / files.Length; second++)
            {
                padded.Write(bytes, HeaderBytes + (second % records * recordBytes), SampleBytes);
                padded.Write(Encoding.ASCII.GetBytes($"+{second}\u0014\u0014".PadRight(recordBytes - SampleBytes, '\0')));
            }

            return padded.Name;
        }),
    ];
}

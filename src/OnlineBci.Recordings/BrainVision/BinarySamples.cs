using OnlineBci.Core;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>Reads a binary data file.</summary>
internal static class BinarySamples
{
    private const string Section = "Binary Infos";

    public static (long Samples, Func<RecordingFile, NextSamples> Start) Scan(
        RecordingFile file, IniFile info, BrainVisionHeader header, ICollection<string> warnings)
    {
        if (info.Count(Section, "ChannelOffset") > 0 || info.Count(Section, "SegmentHeaderSize") > 0)
        {
            throw new InputException($"'{info.Path}' has a ChannelOffset or SegmentHeaderSize, which is not read. Export it without.");
        }

        var (size, read, _) = FormatOf(info);
        var swapped = info.Choice(Section, "UseBigEndianOrder", "NO", "YES") == "YES";
        var offset = info.Count(Section, "DataOffset");
        var width = header.Width;

        // The data of an .ahdr header have one more value in each sample, after the channels that it lists.
        var stored = width + (BrainVisionFiles.IsAhdr(info) ? 1 : 0);
        var (present, left) = Math.DivRem(Math.Max(0, file.Length - offset - info.Count(Section, "TrailerSize")), size * stored);

        // Where one channel follows another, a wrong length would shift them all into each other.
        if (header.Vectorized && (left > 0 || (header.Points > 0 && header.Points != present)))
        {
            var samples = header.Points > 0 ? $"{header.Points} samples" : "whole samples";
            throw file.Damaged($"its {file.Length} bytes are not {samples} of {width} vectorized channels, so these cannot be told apart");
        }

        if (left > 0)
        {
            warnings.Add($"The last sample is cut short; its {left} bytes are left out.");
        }

        return (header.Reconcile(present, warnings), Start);

        NextSamples Start(RecordingFile data)
        {
            var done = 0L;
            var buffer = Array.Empty<byte>();
            return values =>
            {
                var runs = header.Vectorized ? width : 1;
                var samples = values.Length / width;
                var perSample = header.Vectorized ? 1 : stored;
                var listed = width / runs;
                var length = samples * perSample;
                buffer = buffer.Length < length * size ? new byte[length * size] : buffer;
                for (var run = 0; run < runs; run++)
                {
                    data.Read(offset + (size * ((run * present) + done)), buffer.AsSpan(0, length * size));
                    for (var i = 0; i < samples; i++)
                    {
                        for (var c = 0; c < listed; c++)
                        {
                            var bytes = buffer.AsSpan(((i * perSample) + c) * size, size);
                            if (swapped)
                            {
                                bytes.Reverse();
                            }

                            values[(i * width) + run + c] = read(bytes);
                        }
                    }
                }

                done += length;
            };
        }
    }

    private static NumberType FormatOf(IniFile info) =>
        info.Choice(Section, "BinaryFormat", "INT_16", "UINT_16", "INT_32", "UINT_32", "IEEE_FLOAT_32", "IEEE_FLOAT_64") switch
        {
            "INT_16" => NumberType.Of<short>(),
            "UINT_16" => NumberType.Of<ushort>(),
            "INT_32" => NumberType.Of<int>(),
            "UINT_32" => NumberType.Of<uint>(),
            "IEEE_FLOAT_32" => NumberType.Of<float>(),
            _ => NumberType.Of<double>(),
        };
}

using OnlineBci.Core.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace OnlineBci.Recordings.Fif;

/// <summary>A channel's record in the measurement info.</summary>
/// <param name="Position">Its place in a stored sample.</param>
/// <param name="Description">The name, the unit and the type.</param>
/// <param name="Gain">The size of a stored 1, in that unit.</param>
internal sealed record FifChannel(int Position, SignalChannel Description, double Gain)
{
    private const int RecordBytes = 96;
    private const int Volt = 107;
    private const string Meg = "MEG", Stimulus = "STIM";

    public bool IsMeg => Description.Type == Meg;

    public static FifChannel Read(FifTags tag, int position)
    {
        var record = tag.Size >= RecordBytes ? tag.Content() : throw tag.Damaged("is too short for a channel");

        // The positions are those of the specification's channel record.
        var type = TypeOf(ReadInt32BigEndian(record[8..]));
        var gain = (double)ReadSingleBigEndian(record[12..]) * ReadSingleBigEndian(record[16..]);
        var isVoltage = ReadInt32BigEndian(record[72..]) == Volt && type != Stimulus;
        var name = LenientText.Decode(record[80..RecordBytes]).Split('\0')[0];
        return double.IsFinite(gain) || type == Meg
            ? new(position, new(name, isVoltage ? "µV" : "", type), isVoltage ? gain * 1e6 : gain)
            : throw tag.Damaged($"gives channel '{name}' no calibration");
    }

    private static string TypeOf(int kind) => kind switch
    {
        1 or 301 => Meg,
        2 => "EEG",
        3 => Stimulus,
        202 => "EOG",
        302 => "EMG",
        402 => "ECG",
        602 => "RESP",
        802 => "SEEG",
        902 => "ECOG",
        _ => "MISC",
    };
}

using System.Text;
using System.Text.Json;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Models;

/// <summary>
/// A calibrated model: channels, settings, fitted numbers and held-out figures. It never changes, so threads may share it.
/// </summary>
public sealed class Model
{
    /// <summary>The largest model file; one for 256 channels takes a small part of this.</summary>
    private const int MaxBytes = 128 << 20;

    internal Model(ModelContent content) => Content = content;

    /// <summary>The labels of the channels that it needs.</summary>
    public IReadOnlyList<string> Channels => Content.Montage.Channels;

    /// <summary>The rate in Hz at which it works.</summary>
    public double Rate => Content.Montage.Rate;

    /// <summary>The J-divergence between rest and imagery on held-out windows.</summary>
    public double J => Content.HeldOut.J;

    /// <summary>How well it did on windows that it was not fitted on.</summary>
    public HeldOutFigures HeldOut => Content.HeldOut;

    /// <summary>A copy of the settings that it was calibrated with.</summary>
    public DecoderSettings Settings => Content.Settings with { };

    /// <summary>The accumulated log-likelihood ratio above which the decision is imagery.</summary>
    public double Threshold => Content.Detector.Threshold;

    /// <summary>The lab's own cues that it was calibrated on; null for the page's, or if its file does not say.</summary>
    [Experimental(Preview.Id)]
    public Paradigm? Cues => Content.Cues;

    internal ModelContent Content { get; }

    /// <summary>Reads the bytes of a model file of any released version.</summary>
    /// <exception cref="InputException">They are no model, a damaged one, or one from a later release.</exception>
    public static Model Parse(ReadOnlySpan<byte> file)
    {
        RequireSize(file.Length);
        try
        {
            var json = AsUtf8(file);
            CheckVersion(JsonSerializer.Deserialize(json, ModelJson.Default.ModelHeader));
            var content = JsonSerializer.Deserialize<ModelContent>(json, ModelFormat.Json)!;
            return ModelCheck.Problem(content) is { } problem ? throw Damaged(problem, null) : new Model(content);
        }
        catch (Exception e) when (e is JsonException or NotSupportedException)
        {
            var finding = e is JsonException { Path: { } path, LineNumber: { } line }
                ? $"it cannot be read at line {line + 1}, {path}"
                : "a part is incomplete";
            throw Damaged(finding, e);
        }
    }

    /// <summary>The bytes of the model file: JSON in UTF-8.</summary>
    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(Content, ModelFormat.Json);

    /// <summary>Refuses a file that is too long to be a model, before it is read.</summary>
    [Experimental(Preview.Id)]
    public static void RequireSize(long bytes)
    {
        if (bytes > MaxBytes)
        {
            throw new InputException($"It is larger than any model ({MaxBytes >> 20} MB). Name a file that `calibrate` wrote.");
        }
    }

    // Editors and shells on Windows add a byte-order mark, or save as UTF-16.
    private static ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<byte> file) => file switch
    {
        [0xEF, 0xBB, 0xBF, .. var rest] => rest,
        [0xFF, 0xFE, .. var rest] => Encoding.UTF8.GetBytes(Encoding.Unicode.GetString(rest)),
        [0xFE, 0xFF, .. var rest] => Encoding.UTF8.GetBytes(Encoding.BigEndianUnicode.GetString(rest)),
        _ => file,
    };

    private static void CheckVersion(ModelHeader? header)
    {
        if (header?.Format != ModelContent.FormatName)
        {
            throw new InputException("It is not an OnlineBci model. Name a file that `calibrate` wrote.");
        }

        if (header.Version is < 1 or > ModelContent.LatestVersion)
        {
            throw new InputException(
                $"It has format version {header.Version}, but this release reads up to {ModelContent.LatestVersion}. "
                + "Update OnlineBci, or calibrate again.");
        }
    }

    private static InputException Damaged(string finding, Exception? cause) =>
        new($"It is damaged or no model: {finding}. Restore a copy, or calibrate again.", cause);
}

using System.Text.Json.Serialization;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>The channels that a model works on.</summary>
/// <param name="Channels">Their names, in the order of the fitted numbers.</param>
/// <param name="SourceChannels">All channels of the signal at calibration, for matching by position where labels are missing.</param>
/// <param name="Rate">The rate in Hz that any signal is brought to.</param>
/// <param name="Limits">What they were like at calibration.</param>
/// <param name="Ica">What removes ocular and cardiac components, if anything does.</param>
internal sealed record Montage(
    string[] Channels, string[] SourceChannels, double Rate,
    [property: JsonPropertyName("baseline")] ArtifactLimits Limits, IcaCleaning? Ica = null)
{
    /// <summary>Where the channels are in a signal.</summary>
    public int[] FindIn(SignalLayout layout) => ChannelMatch.Find(Channels, SourceChannels, layout);
}

/// <summary>The fixed outcome of ICA: a cleaned sample is <paramref name="Matrix"/> times the sample.</summary>
/// <param name="Matrix">Channels × channels.</param>
/// <param name="Removed">A few words on each component that it removes.</param>
internal sealed record IcaCleaning(double[][] Matrix, string[] Removed);

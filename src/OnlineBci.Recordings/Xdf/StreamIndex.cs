using System.Runtime.CompilerServices;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>What opening a file learns of one stream: its header, its clock, and how its stamps are spread.</summary>
internal sealed class StreamIndex(uint id, long position, StreamHeader header)
{
    // Pauses of more periods than this are no jitter.
    private const double PausePeriods = 10;

    // More samples a second than this are measurements, such as gaze, and no cues.
    private const double MaxMarkerRate = 20;
    private const int FewSamples = 1000;

    private readonly List<ClockOffset> _offsets = [];
    private readonly RateMeter _meter = new(header.Layout.Rate);
    private double? _correctedRate;
    private long _offsetsSeen;
    private long _offsetStride = 1;
    private long _pauses;
    private long _stepsBack;

    public uint Id => id;

    /// <summary>Where the header stands. Samples before it cannot be read.</summary>
    public long Position => position;

    public StreamHeader Header => header;

    public long Count { get; private set; }

    public double FirstStamp { get; private set; }

    public double LastStamp { get; private set; }

    public bool HasFooter { get; set; }

    /// <summary>The sender's clocks. To be asked for after the last offset is added.</summary>
    public List<ClockSegment> Clocks => field ??= ClockSegment.Split(_offsets);

    /// <summary>Whether the samples come now and then, whatever rate is declared.</summary>
    public bool IsSparse => _correctedRate is null
        && (header.Period == 0 || (!IsOfType("EEG") && (Count > 1 ? 2 * _pauses >= Count - 1 : Count == 1 && IsTypedAsMarkers)));

    /// <summary>The rate that the samples are read at; 0 if they are sparse.</summary>
    public double Rate => _correctedRate ?? (IsSparse ? 0 : header.Layout.Rate);

    /// <summary>Whether the numbers of this stream are cues.</summary>
    public bool HoldsMarkers => IsTypedAsMarkers || (IsSparse && !IsOfType("EEG") && !IsOfType("BCI") && !IsOfType("OnlineBci")
        && (Count < FewSamples || Count < MaxMarkerRate * Math.Abs(LastStamp - FirstStamp)));

    /// <summary>Whether its texts are the models that the service used.</summary>
    public bool HoldsModels => header.Format is null && IsOfType("OnlineBci-Model");

    /// <summary>Whether the stamps jump back more often than the offsets explain.</summary>
    public bool JumpsBack => !IsSparse && _stepsBack
        > Clocks.Zip(Clocks.Skip(1)).Count(pair => pair.Second.First.Value > pair.First.Last.Value + ClockSegment.ResetSeconds);

    private bool IsTypedAsMarkers => header.Type.Contains("marker", StringComparison.OrdinalIgnoreCase) || IsOfType("annotation");

    public bool IsOfType(string prefix) => header.Type.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddStamp(double stamp)
    {
        var step = Count == 0 ? 0 : stamp - LastStamp;
        _pauses += step > PausePeriods * header.Period ? 1 : 0;
        _stepsBack += step < -ClockSegment.ResetSeconds ? 1 : 0;
        FirstStamp = Count++ == 0 ? stamp : FirstStamp;
        LastStamp = stamp;
        _meter.Add(stamp);
    }

    /// <summary>After the last stamp: lets the stamps of a signal overrule its declared rate. Gives a warning if they do.</summary>
    /// <param name="wasDecodedLive">Whether the service recorded it. Its rows come again only at the rate that it settled on.</param>
    public string? CorrectRate(bool wasDecodedLive)
    {
        const double WideTolerance = 0.1;
        var isSignal = !IsTypedAsMarkers && !IsOfType("BCI") && !IsOfType("OnlineBci") && (IsOfType("EEG") || Count >= FewSamples);
        var measured = !isSignal ? null
            : !wasDecodedLive && _meter.Correction() is { } close && RateMeter.IsUsual(close) ? close
            : _meter.Correction(WideTolerance);
        _correctedRate = measured > MaxMarkerRate ? measured : null;
        return _correctedRate is { } rate ? _meter.Warning(header.Name, rate) : null;
    }

    /// <inheritdoc cref="UnmeasuredClocks.MendOffsets"/>
    public void MendOffsets() => UnmeasuredClocks.MendOffsets(_offsets);

    /// <summary>Keeps an offset. Past the limit, an evenly spread share of them is kept.</summary>
    public void AddOffset(ClockOffset offset, int limit)
    {
        if (_offsetsSeen++ % _offsetStride == 0)
        {
            _offsets.Add(offset);
        }

        if (_offsets.Count > limit)
        {
            var i = 0;
            _offsets.RemoveAll(_ => i++ % 2 == 1);
            _offsetStride *= 2;
        }
    }
}

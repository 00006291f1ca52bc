using OnlineBci.Lsl;
using static OnlineBci.Api.JsonNumbers;

namespace OnlineBci.Diagnosis;

/// <summary>The timing of a stream's samples so far, in constant memory. Times are in seconds.</summary>
internal sealed class StreamReading(StreamInfo stream)
{
    // Over a few seconds, stamps give the rate to about 1%. Arrivals are rougher, as samples come in chunks.
    private const double StampRateTolerance = 0.05, ArrivalRateTolerance = 0.25;
    private const double LeastSpan = 1, LeastSamples = 20, MostDelay = 1, LongestSilence = 1;

    private double _firstStamp;
    private double _lastStamp;
    private double _meanStep;
    private double _stepSquares;
    private long _stepsBack;
    private double _firstArrival;
    private double _lastArrival;
    private long _inFirstArrival;
    private double _leastAge = double.PositiveInfinity;

    public StreamInfo Stream => stream;

    public long Samples { get; private set; }

    /// <summary>What to add to a stamp to get local time; null if it could not be measured.</summary>
    public double? ClockOffset { get; set; }

    /// <summary>Why the stream could not be read to the end, with the cure.</summary>
    public string? Failure { get; set; }

    /// <summary>Samples per second of the sender's stamps; null for an irregular stream.</summary>
    public double? StampRate => stream.Rate > 0 && Samples > 1 ? Finite((Samples - 1) / (_lastStamp - _firstStamp)) : null;

    /// <summary>Samples per second of our clock.</summary>
    public double? ArrivalRate => stream.Rate > 0 ? Finite((Samples - _inFirstArrival) / (_lastArrival - _firstArrival)) : null;

    /// <summary>The standard deviation of the steps between stamps.</summary>
    public double? Jitter => stream.Rate > 0 && Samples > 2 ? Finite(Math.Sqrt(_stepSquares / (Samples - 2))) : null;

    /// <summary>The age of the freshest sample as it arrived.</summary>
    public double? Delay => ClockOffset is { } offset ? Finite(_leastAge - offset) : null;

    public void Add(ReadOnlySpan<double> stamps, double arrival)
    {
        if (stamps.IsEmpty)
        {
            return;
        }

        if (Samples == 0)
        {
            _firstStamp = stamps[0];
            _firstArrival = arrival;
            _inFirstArrival = stamps.Length;
        }

        foreach (var stamp in stamps)
        {
            if (Samples > 0)
            {
                // Welford's update.
                var step = stamp - _lastStamp;
                var surprise = step - _meanStep;
                _meanStep += surprise / Samples;
                _stepSquares += surprise * (step - _meanStep);
                _stepsBack += step < 0 ? 1 : 0;
            }

            _lastStamp = stamp;
            Samples++;
        }

        _lastArrival = arrival;
        _leastAge = Math.Min(_leastAge, arrival - _lastStamp);
    }

    /// <summary>What is wrong after listening from <paramref name="start"/> to <paramref name="end"/>, each with its cure.</summary>
    public IEnumerable<string> Troubles(double start, double end)
    {
        if (Failure is not null)
        {
            yield return Failure;
            yield break;
        }

        var name = $"'{stream.Name}'";
        if (ClockOffset is null)
        {
            yield return $"{name} answers no clock probe, so its stamps cannot be aligned. Let LSL's UDP ports pass on {stream.Hostname}.";
        }

        var silence = end - (Samples == 0 ? start : _lastArrival);
        if (silence > LongestSilence && silence * stream.Rate > LeastSamples)
        {
            yield return $"{name} sent nothing for {silence:0.0} s. Start the acquisition in its program, or close that if it is left "
                + "over.";
        }

        var isMeasurable = Samples >= LeastSamples && _lastArrival - _firstArrival >= LeastSpan;
        if (isMeasurable && Math.Abs((StampRate ?? 0) - stream.Rate) > StampRateTolerance * stream.Rate)
        {
            yield return $"{name} declares {stream.Rate:0.###} Hz, but its stamps give {StampRate ?? 0:0.#} Hz. "
                + "Correct the rate in its program, or check the amplifier's link for lost samples.";
        }
        else if (isMeasurable && Math.Abs((ArrivalRate ?? 0) - stream.Rate) > ArrivalRateTolerance * stream.Rate)
        {
            yield return $"{name} declares {stream.Rate:0.###} Hz, but {ArrivalRate:0.#} samples arrive a second. "
                + "Check the rate in its program and the load on its computer, and prefer a cable to Wi-Fi.";
        }

        if (_stepsBack > 0)
        {
            yield return $"The stamps of {name} went back {_stepsBack} times. Have its program stamp samples by the amplifier's count.";
        }

        if (Delay is < -MostDelay or > MostDelay)
        {
            yield return $"The stamps of {name} are {Math.Abs(Delay.Value):0.0} s {(Delay < 0 ? "ahead of" : "behind")} its computer's "
                + "LSL clock, "
                + "so cues and samples will not line up. Have its program stamp with local_clock() and send at once.";
        }
    }
}

using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>Steps through the whole samples of one stream, chunk by chunk, and fills in omitted stamps.</summary>
internal sealed class SampleCursor(ByteWindow window, StreamHeader header, int maxTextBytes = SampleCursor.MaxTextBytes)
{
    /// <summary>No more of one marker is read.</summary>
    public const int MaxTextBytes = 1 << 20;

    private const int StampBytes = 8;

    // No clock reads this many seconds, and sums of smaller stamps stay finite.
    private const double MaxStamp = 1e19;

    private readonly int _width = header.Layout.Channels.Count * (header.Format?.Bytes ?? 0);
    private long _at;
    private long _end;
    private long _left;
    private bool _isCut;
    private bool _allStamped;
    private bool _addsUp;

    /// <summary>The current sample's stamp, on its sender's clock.</summary>
    public double Stamp { get; private set; } = -header.Period;

    /// <summary>How often samples were passed over as damaged.</summary>
    public long Losses { get; private set; }

    public void Enter(ChunkReader chunk)
    {
        _at = chunk.Start;
        _end = chunk.End;
        _isCut = chunk.End - chunk.Start < chunk.StatedLength;
        _left = window.TakeLength(ref _at, _end);
        var room = chunk.StatedLength - (_at - chunk.Start);
        var stride = 1 + StampBytes + _width;
        _allStamped = room == (Int128)_left * stride;
        _addsUp = _isCut;
        if (_left < 0 || (Int128)_left * (1 + _width) > room || (_width > 0 && (Int128)_left * stride < room))
        {
            SkipRest();
        }
    }

    /// <summary>Gives the next sample's stored numbers, which are valid until the window moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool NextNumbers(out ReadOnlySpan<byte> stored)
    {
        stored = default;
        while (_left > 0)
        {
            // Damage shows only in the byte that starts a sample, so a sample is trusted if the next one starts well too.
            var bytes = window.At(_at, (int)Math.Min(2 * (1 + StampBytes + _width), _end - _at));
            var size = 1 + _width + (_allStamped || bytes is [StampBytes, ..] ? StampBytes : 0);
            if (bytes.Length < size)
            {
                return SkipRest();
            }

            var next = bytes[size..];
            if (_allStamped && (bytes[0] != StampBytes || next is [not StampBytes, ..]))
            {
                _at += size;
                _left--;
                Losses++;
            }
            else if (bytes[0] is not (0 or StampBytes) || next is [not (0 or StampBytes), ..])
            {
                return SkipRest();
            }
            else if (!_addsUp && next.Length > _width && !next[..(1 + _width)].ContainsAnyExcept((byte)0))
            {
                // Zeros are either a real sample without a stamp, or a zeroed span, after which the sizes no longer add up.
                _addsUp = RestAddsUp() || SkipRest();
            }
            else
            {
                TakeStamp(bytes);
                stored = bytes[(size - _width)..size];
                _at += size;
                _left--;
                return true;
            }
        }

        return _at < _end && SkipRest();
    }

    /// <summary>Gives those texts of the next sample that say anything; no more than a cue is made of.</summary>
    public bool NextTexts(List<string> texts)
    {
        texts.Clear();
        if (_left == 0)
        {
            return _at < _end && SkipRest();
        }

        var head = window.At(_at, (int)Math.Min(1 + StampBytes, _end - _at));
        if (head is not ([0, ..] or [StampBytes, ..]) || head.Length <= head[0])
        {
            return SkipRest();
        }

        TakeStamp(head);
        _at += 1 + head[0];
        _left--;
        for (var channel = 0; channel < header.Layout.Channels.Count; channel++)
        {
            var length = window.TakeLength(ref _at, _end);
            if (length < 0 || length > _end - _at)
            {
                return SkipRest();
            }

            var text = texts.Count < MarkerDecoder.MaxFields
                ? LenientXml.Decode(window.At(_at, (int)Math.Min(length, maxTextBytes)).TrimEnd((byte)0))
                : "";
            _at += length;
            if (!string.IsNullOrWhiteSpace(text))
            {
                texts.Add(text);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeStamp(ReadOnlySpan<byte> sample)
    {
        var stamp = sample[0] == StampBytes ? BinaryPrimitives.ReadDoubleLittleEndian(sample[1..]) : double.NaN;
        Stamp = Math.Abs(stamp) < MaxStamp ? stamp : Stamp + header.Period;
    }

    private bool RestAddsUp()
    {
        var at = _at;
        var left = _left;
        for (; left > 0 && at < _end && window.At(at, 1)[0] is (0 or StampBytes) and var stampBytes; left--)
        {
            at += 1 + stampBytes + _width;
        }

        return left == 0 && at == _end;
    }

    // A cut is reported once for the whole file.
    private bool SkipRest()
    {
        _at = _end;
        _left = 0;
        Losses += _isCut ? 0 : 1;
        return false;
    }
}

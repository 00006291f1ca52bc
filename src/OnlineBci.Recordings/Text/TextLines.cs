using System.Text;
using System.Text.Unicode;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Text;

/// <summary>Streams the lines of a text file, whatever its encoding and line ends.</summary>
internal sealed class TextLines : IDisposable
{
    public const int MaxLength = 1 << 18;

    private const int BlockBytes = 1 << 16;

    // Enough text to tell UTF-16 without a byte-order mark by its zeros.
    private const int ProbeBytes = 512;

    private readonly RecordingFile _file;
    private readonly byte[] _bytes = new byte[BlockBytes];
    private readonly char[] _chars = new char[MaxLength + (2 * BlockBytes)];
    private readonly Decoder _decoder;
    private readonly bool _isNarrow;
    private long _position;
    private int _start;
    private int _end;
    private bool _afterReturn;

    private TextLines(RecordingFile file, long length)
    {
        _file = file;
        Length = length;
        var start = file.ReadStart(ProbeBytes).AsSpan();
        (var encoding, _position) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.Latin1, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ when start.Count((byte)0) > start.Length / 4 =>
                (start.IndexOf((byte)0) % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode, 0),
            _ => (Encoding.Latin1, 0),
        };
        _decoder = encoding.GetDecoder();
        _isNarrow = encoding == Encoding.Latin1;
    }

    public string Path => _file.Path;

    public long Length { get; }

    /// <summary>The line just read, without its end. It is valid until the next.</summary>
    public Memory<char> Current { get; private set; }

    /// <summary>The number of the line just read, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the file ends inside the line just read.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>The first line whose letters depend on a guess of the code page, or 0.</summary>
    public long FirstGuessed { get; private set; }

    /// <summary>Reads the first <paramref name="length"/> bytes of a file, or else all of it.</summary>
    public static TextLines Open(string path, long? length = null)
    {
        var file = RecordingFile.Open(path);
        try
        {
            return new(file, length ?? file.Length);
        }
        catch (InputException)
        {
            file.Dispose();
            throw;
        }
    }

    public bool MoveNext()
    {
        while (true)
        {
            if (_afterReturn && _start < _end)
            {
                _start += _chars[_start] == '\n' ? 1 : 0;
                _afterReturn = false;
            }

            var rest = _chars.AsSpan(_start.._end);
            var length = rest.IndexOfAny('\r', '\n');
            if ((length < 0 ? rest.Length : length) > MaxLength)
            {
                throw new InputException(
                    $"'{Path}' is not a recording that we read: line {Number + 1} is longer than {MaxLength} characters. "
                    + "Export it as EDF+, or as text with a row for each sample and a column for each channel.");
            }

            if (length >= 0 || _position >= Length)
            {
                IsUnfinished = length < 0;
                _afterReturn = !IsUnfinished && rest[length] == '\r';
                Number++;
                Current = Decode(_chars.AsMemory(_start, IsUnfinished ? rest.Length : length));
                _start = IsUnfinished ? _end : _start + length + 1;
                return !rest.IsEmpty;
            }

            rest.CopyTo(_chars);
            var bytes = _bytes.AsSpan(0, (int)Math.Min(_bytes.Length, Length - _position));
            _file.Read(_position, bytes);
            _position += bytes.Length;
            _start = 0;
            _end = rest.Length + _decoder.GetChars(bytes, _chars.AsSpan(rest.Length), flush: false);
        }
    }

    public void Dispose() => _file.Dispose();

    // Line by line, because the first byte that tells UTF-8 from a code page may come gigabytes into the file.
    private Memory<char> Decode(Memory<char> line)
    {
        if (_isNarrow && !Ascii.IsValid(line.Span))
        {
            var bytes = Encoding.Latin1.GetBytes(line.ToArray());
            var isUtf8 = Utf8.IsValid(bytes);
            line = (isUtf8 ? Encoding.UTF8 : LenientText.Western).GetChars(bytes);

            // The Windows code pages agree on these signs.
            if (!isUtf8 && FirstGuessed == 0 && bytes.Any(code => code > 127 && (char)code is not ('µ' or '°' or '\u00a0')))
            {
                FirstGuessed = Number;
            }
        }

        // Old DOS programs end a file with Ctrl-Z, and a crash may leave zeros.
        return line.TrimStart('\ufeff').TrimEnd("\u001a\0");
    }
}

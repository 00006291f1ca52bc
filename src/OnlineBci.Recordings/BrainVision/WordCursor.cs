using System.Text;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>Walks through the words of a text file from any byte on. A line may be as long as the file.</summary>
internal sealed class WordCursor(RecordingFile file, Encoding encoding, long start, int bufferBytes)
{
    private const int End = -1;

    // No number is so long. A longer word is cut off.
    private const int MaxWordLength = 64;

    private readonly ByteWindow _window = new(file, bufferBytes);
    private readonly char[] _word = new char[MaxWordLength];
    private readonly int _unitBytes = encoding.GetByteCount("0");
    private readonly int _lowByte = encoding.Equals(Encoding.BigEndianUnicode) ? 1 : 0;
    private int _length;

    public long Position { get; private set; } = start;

    public bool AtEnd => Position + _unitBytes > file.Length;

    /// <summary>The last word's value, with a decimal point or comma; null if it is no number.</summary>
    public double? Number => _length < MaxWordLength ? LenientText.AnyNumber(_word.AsSpan(0, _length)) : null;

    /// <summary>The last word's value, where there must be one.</summary>
    public double Value => Number ?? throw file.Damaged($"'{_word.AsSpan(0, _length)}', before byte {Position}, is not a plain number");

    /// <summary>Takes the line's next word; false if it has no more.</summary>
    public bool NextWord()
    {
        while (Separates(Peek()))
        {
            Position += _unitBytes;
        }

        _length = 0;
        for (int next; !EndsLine(next = Peek()) && !Separates(next); Position += _unitBytes)
        {
            if (_length < _word.Length)
            {
                _word[_length++] = (char)next;
            }
        }

        return _length > 0;
    }

    /// <summary>Passes over up to <paramref name="most"/> of the line's words, and counts them.</summary>
    public long SkipWords(long most = long.MaxValue)
    {
        var count = 0L;
        while (count < most && NextWord())
        {
            count++;
        }

        return count;
    }

    public void NextLine()
    {
        SkipWords();
        Skip('\r');
        Skip('\n');
    }

    private static bool EndsLine(int character) => character is '\n' or '\r' or End;

    // DOS programs end a file with Ctrl-Z.
    private static bool Separates(int character) => character is ' ' or '\t' or ';' or '"' or 0x1A;

    private void Skip(char character)
    {
        if (Peek() == character)
        {
            Position += _unitBytes;
        }
    }

    private int Peek()
    {
        var unit = AtEnd ? [] : _window.At(Position, _unitBytes);
        return unit.IsEmpty ? End : _unitBytes == 1 ? unit[0] : unit[_lowByte] | (unit[1 - _lowByte] << 8);
    }
}

using OnlineBci.Core;
using static System.Buffers.Binary.BinaryPrimitives;

namespace OnlineBci.Recordings.Fif;

/// <summary>Walks along the tags of a FIF file, and knows in which block each lies. All numbers are big-endian.</summary>
internal sealed class FifTags(RecordingFile file)
{
    private const int HeaderBytes = 16;
    private const int MaxDepth = 64;
    private const int MaxLinksBack = 100_000;
    private const int MaxContentBytes = 4 << 20;
    private const int WindowBytes = 1 << 12;

    private readonly ByteWindow _window = new(file, WindowBytes);
    private readonly Stack<BlockKind> _blocks = [];
    private readonly HashSet<long> _linksBack = [];
    private long _next;
    private bool _brokenOff;

    public TagKind Kind { get; private set; }

    public TagType Type { get; private set; }

    /// <summary>Where the content begins.</summary>
    public long Start { get; private set; }

    /// <summary>The bytes of content that the file holds; only a buffer may have fewer than it claims.</summary>
    public int Size { get; private set; }

    /// <summary>The innermost block. Its start and end tags count as inside it.</summary>
    public BlockKind Block { get; private set; }

    /// <summary>After the last tag: whether the file ends too early.</summary>
    public bool IsCut => _brokenOff || _blocks.Count > 0;

    public bool IsInRawData => Block is BlockKind.RawData or BlockKind.ContinuousData or BlockKind.ShieldedRawData;

    /// <summary>The size of one number.</summary>
    public int NumberBytes => Type switch
    {
        TagType.Short or TagType.PackedShort => sizeof(short),
        TagType.Int or TagType.Float => sizeof(int),
        TagType.Double => sizeof(double),
        _ => throw new InputException(
            $"'{file.Path}' has values of FIF type {(int)Type} at byte {Start}, not real numbers. Save it again with real samples."),
    };

    public bool MoveNext()
    {
        if (_next < 0 || _next + HeaderBytes > file.Length)
        {
            return false;
        }

        var header = _window.At(_next, HeaderBytes);
        var claimed = ReadInt32BigEndian(header[8..]);
        var link = ReadInt32BigEndian(header[12..]);
        Kind = (TagKind)ReadInt32BigEndian(header);
        Type = (TagType)ReadInt32BigEndian(header[4..]);
        Start = _next + HeaderBytes;
        Size = claimed >= 0 ? (int)Math.Min(claimed, file.Length - Start) : throw Damaged($"claims {claimed} bytes");
        if (Kind == TagKind.None || (Size < claimed && Kind != TagKind.Buffer))
        {
            _brokenOff = true;
            return false;
        }

        // A link of 0 means the next bytes, and -1 the end. Editors append a tag, and link from it back into the file.
        _next = link == 0 ? Start + claimed : link;
        if (link > 0 && link < Start + claimed && (!_linksBack.Add(link) || _linksBack.Count > MaxLinksBack))
        {
            throw Damaged("leads round in a circle");
        }

        FollowBlocks();
        return true;
    }

    public ReadOnlySpan<byte> Content() =>
        Size <= MaxContentBytes ? _window.At(Start, Size) : throw Damaged($"has {Size} bytes, and at most {MaxContentBytes} can be read");

    public string Text() => LenientText.Decode(Content()).TrimEnd('\0');

    /// <summary>A list that colons separate.</summary>
    public string[] Names(int most) => Content().Count((byte)':') < most
        ? Array.ConvertAll(Text().Split(':'), name => name.Replace("{COLON}", ":", StringComparison.Ordinal))
        : throw Damaged($"lists more than {most} names");

    public int Whole() => Size >= sizeof(int) ? ReadInt32BigEndian(Content()) : throw Damaged("holds no number");

    public double[] Numbers()
    {
        var content = Content();
        var numbers = new double[content.Length / NumberBytes];
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = NumberAt(content[(i * NumberBytes)..]);
        }

        return numbers;
    }

    /// <summary>The first number in bytes of this tag.</summary>
    public double NumberAt(ReadOnlySpan<byte> bytes) => Type switch
    {
        TagType.Float => ReadSingleBigEndian(bytes),
        TagType.Double => ReadDoubleBigEndian(bytes),
        TagType.Int => (double)ReadInt32BigEndian(bytes),
        _ => ReadInt16BigEndian(bytes),
    };

    /// <summary>A date in seconds, from whole seconds and microseconds; null where it was removed.</summary>
    public double? Date() => Numbers() switch
    {
        [0, int.MaxValue] or [] => null,
        [var seconds] => seconds,
        [var seconds, var microseconds, ..] => seconds + (microseconds / 1e6),
    };

    public InputException Damaged(string finding) => file.Damaged($"the tag at byte {Start - HeaderBytes} {finding}");

    private void FollowBlocks()
    {
        if (Kind == TagKind.BlockStart)
        {
            _blocks.Push(_blocks.Count < MaxDepth ? (BlockKind)Whole() : throw Damaged($"nests blocks more than {MaxDepth} deep"));
        }

        Block = _blocks.TryPeek(out var block) ? block : BlockKind.None;
        if (Kind == TagKind.BlockEnd)
        {
            _blocks.TryPop(out _);
        }
    }
}

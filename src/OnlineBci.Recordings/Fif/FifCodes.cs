namespace OnlineBci.Recordings.Fif;

/// <summary>What a tag holds, as the FIF dictionary numbers it.</summary>
internal enum TagKind
{
    None = 0,
    BlockStart = 104,
    BlockEnd = 105,
    ReferenceRole = 115,
    ReferenceNumber = 117,
    ReferenceName = 118,
    ChannelCount = 200,
    Rate = 201,
    Channel = 203,
    Date = 204,
    Comment = 206,
    FirstSample = 208,
    ChannelName = 258,
    Buffer = 300,
    SkippedBuffers = 301,
    SkippedSamples = 303,
    ChannelNames = 3507,
    Onsets = 3568,
    Ends = 3569,
}

/// <summary>How a tag stores its numbers.</summary>
internal enum TagType
{
    Short = 2,
    Int = 3,
    Float = 4,
    Double = 5,
    PackedShort = 16,
}

/// <summary>What a block of tags is about.</summary>
internal enum BlockKind
{
    None = 0,
    MeasurementInfo = 101,
    RawData = 102,
    ContinuousData = 112,
    ChannelInfo = 113,
    Reference = 118,
    ShieldedRawData = 119,
    BadChannels = 359,
    Annotations = 3810,
}

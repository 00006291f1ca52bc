namespace OnlineBci.Core;

/// <summary>Marks what is public only so that the <c>online-bci</c> program can use it. A later release may change it.</summary>
internal static class Preview
{
    public const string Id = "OBCI001";
}

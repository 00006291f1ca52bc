namespace OnlineBci.Tests.Docs;

public sealed class CommandReferenceTests
{
    [Fact]
    public void The_reference_of_commands_is_what_the_definitions_give()
    {
        var path = Path.Combine(Shared.Checkout, "docs", "reference", "commands.md");
        var generated = CommandReference.Write();
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, generated);
        }

        Assert.True(
            generated == File.ReadAllText(path).ReplaceLineEndings("\n"), $"{path} is out of date. Run: {CommandReference.Regenerate}");
    }
}

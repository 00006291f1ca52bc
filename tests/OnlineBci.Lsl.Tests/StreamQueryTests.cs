namespace OnlineBci.Lsl.Tests;

public class StreamQueryTests
{
    [Theory]
    [InlineData("", true)]
    [InlineData("type='EEG' and channel_count>8", true)]
    [InlineData("type='EEG", false)]
    [InlineData("unknown(name)", false)]
    public void A_predicate_is_valid_if_it_is_empty_or_XPath_that_can_be_run(string predicate, bool valid) =>
        Assert.Equal(valid, StreamQuery.IsValid(predicate));
}

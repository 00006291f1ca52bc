using System.Text;
using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Recordings.Tests;

public sealed class XdfElementNameTests
{
    [Theory]
    [InlineData("<10-20><label>x</label></10-20>")]
    [InlineData("<_x0031_0-20><label>x</label></_x0031_0-20>")]
    [InlineData("<label colour>red</label colour><type of cap />")]
    [InlineData("<gtec:label>x</gtec:label><uV/bit>1</uV/bit>")]
    public void An_element_that_only_liblsl_allows_changes_no_channel(string element)
    {
        var xml = "<info><channel_count>1</channel_count><channel_format>float32</channel_format><nominal_srate>250</nominal_srate>"
            + $"<desc><channels><channel><label>C3</label><type>EEG</type>{element}<unit>uV</unit></channel></channels></desc></info>";
        var channel = Assert.Single(StreamHeader.Parse(Encoding.UTF8.GetBytes(xml), 1, 1, Assert.Fail)!.Layout.Channels);
        Assert.Equal(("C3", "EEG", "uV"), (channel.Label, channel.Type, channel.Unit));
    }
}

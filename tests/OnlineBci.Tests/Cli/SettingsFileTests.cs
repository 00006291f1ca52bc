using System.Text;
using OnlineBci.Core;
using OnlineBci.Settings;

namespace OnlineBci.Tests.Cli;

public sealed class SettingsFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_in_Unicode_keeps_its_letters(string encoding) =>
        Assert.Equal("Büro", SettingsSources.ReadFile(Save(encoding))["Stream"]);

    [Fact]
    public void A_legacy_code_page_is_refused_with_the_cure() =>
        Assert.Matches("Stream .* as UTF-8", Assert.Throws<InputException>(() => SettingsSources.ReadFile(Save("latin1"))).Message);

    private string Save(string encoding)
    {
        File.WriteAllText(_folder.File("appsettings.json"), """{ "Stream": "Büro" }""", Encoding.GetEncoding(encoding));
        return _folder.File("appsettings.json");
    }
}

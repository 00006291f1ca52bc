using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;
using OnlineBci.Cli;
using OnlineBci.Settings;

namespace OnlineBci.Tests.Docs;

public sealed partial class SettingsReferenceTests
{
    private const string FittingSection = "Calibration:";

    // The page rounds a default to three decimals.
    private const double Rounding = 5e-4;

    // These hold settings of their own, and need no row in a table.
    private static readonly string[] Sections = ["Amplifiers", "Serilog"];

    private static readonly Dictionary<string, (Type Type, object? Value)> Defaults =
        SettingsOf(new AppSettings(), "").Where(one => !Sections.Contains(one.Name)).ToDictionary(one => one.Name, one => one.Default);

    private static readonly ILookup<string, string> Flags = CommandReference.Commands()
        .SelectMany(one => one.Command.Options.OfType<SettingFlag>()).ToLookup(flag => Shortened(flag.Key), flag => flag.Name);

    private readonly MarkdownPage _page = new("docs/reference/settings.md");

    [Fact]
    public void The_page_lists_every_setting_and_no_other()
    {
        Assert.Equal(Defaults.Keys.Order(), Rows().SelectMany(row => row.Settings).Except(Sections).Order());
        Assert.All(Sections, section => Assert.Contains($"`{section}`", _page.Text));
    }

    [Fact]
    public void Each_row_has_the_flags_of_its_settings() =>
        Assert.All(Rows(), row => Assert.Equal(row.Settings.SelectMany(setting => Flags[setting]).Distinct(), row.Flags));

    [Fact]
    public void Each_row_has_the_default_of_its_settings() => Assert.All(Rows(), row => Assert.All(
        row.Settings.Where(Defaults.ContainsKey),
        setting => Assert.True(States(row.Default, Defaults[setting]), $"The default of {setting} is '{Defaults[setting].Value}'.")));

    private static IEnumerable<(string Name, (Type, object?) Default)> SettingsOf(object section, string prefix) =>
        section.GetType().GetProperties().Where(property => property.CanWrite).SelectMany(property =>
            property.PropertyType is var type && (type.IsArray || TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string)))
                ? [(Shortened(prefix + property.Name), (type, property.GetValue(section)))]
                : SettingsOf(property.GetValue(section)!, $"{prefix}{property.Name}:"));

    private static string Shortened(string key) => key.Replace(FittingSection, "", StringComparison.Ordinal);

    private static bool States(string cell, (Type Type, object? Value) setting)
    {
        var first = CodeIn(cell).FirstOrDefault() ?? cell.Split(' ')[0];
        var isNumber = double.TryParse(cell.Trim('`'), CultureInfo.InvariantCulture, out _);
        return setting.Value switch
        {
            // Words then say what happens without a value.
            null or Array { Length: 0 } => cell.Length > 0 && !isNumber,
            double or int => double.TryParse(first, CultureInfo.InvariantCulture, out var stated)
                && Math.Abs(stated - Convert.ToDouble(setting.Value, CultureInfo.InvariantCulture)) < Rounding,
            var value => value.Equals(TypeDescriptor.GetConverter(setting.Type).ConvertFromInvariantString(first)),
        };
    }

    private static IEnumerable<string> CodeIn(string cell) => Code().Matches(cell).Select(match => match.Groups[1].Value);

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Code();

    private IEnumerable<(string[] Settings, string[] Flags, string Default)> Rows() =>
        from row in _page.Rows()
        from cell in row["Setting, flag"]
        let flags = CodeIn(cell).Where(name => name.StartsWith("--", StringComparison.Ordinal)).ToArray()
        select (CodeIn(cell).Except(flags).ToArray(), flags, row["Default"].Single());
}

using System.ComponentModel;
using System.Reflection;

namespace OnlineBci.Settings;

/// <summary>Finds the names and values that the binder would pass over in silence, or stop at one by one.</summary>
internal static class SettingsSpelling
{
    private const string LoggingSection = "Serilog";
    private const string ListForm = "a list: in [ ], or as variables that end in __0, __1 and so on";

    public static IEnumerable<string> Problems(IConfiguration section, Type type, IReadOnlyList<SettingOverride> flags)
    {
        var properties = type.GetProperties().Where(property => property.CanWrite)
            .ToDictionary(property => property.Name, StringComparer.OrdinalIgnoreCase);
        return section.GetChildren().Where(child => !child.Path.Equals(LoggingSection, StringComparison.OrdinalIgnoreCase))
            .SelectMany(child =>
            properties.TryGetValue(child.Key, out var property)
                ? ValueProblems(child, Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType, flags)
                : [Unknown(child, section is IConfigurationSection ? [.. properties.Keys] : [.. properties.Keys, LoggingSection])]);
    }

    private static IEnumerable<string> ValueProblems(IConfigurationSection setting, Type type, IReadOnlyList<SettingOverride> flags)
    {
        var flag = flags.FirstOrDefault(flag => flag.Key.Equals(setting.Path, StringComparison.OrdinalIgnoreCase))?.Flag;
        var name = flag ?? $"The setting {setting.Path}";
        if (TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string)))
        {
            return setting.GetChildren().Any() ? [$"{name} holds several values; give {Expected(type)}."]
                : setting.Value is null || Converts(setting.Value, type) ? []
                : [$"{name} is '{setting.Value}'; give {Expected(type)}."];
        }

        return !string.IsNullOrEmpty(setting.Value)
            ? [$"{name} is '{setting.Value}', but must be {(type.IsArray ? ListForm : "a section in { }")}."]
            : type.IsArray ? setting.GetChildren().SelectMany(item => ValueProblems(item, type.GetElementType()!, flags))
            : Problems(setting, type, flags);
    }

    private static bool Converts(string text, Type type)
    {
        try
        {
            return type.IsEnum
                ? Enum.GetNames(type).Contains(text.Trim(), StringComparer.OrdinalIgnoreCase)
                : TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text) is not (null or double.NaN);
        }
        catch (Exception e) when (e is FormatException or ArgumentException)
        {
            return false;
        }
    }

    private static string Expected(Type type) =>
        type.IsEnum ? $"one of {string.Join(", ", Enum.GetNames(type)).ToLowerInvariant()}"
        : type == typeof(bool) ? "true or false"
        : type == typeof(int) ? "a whole number"
        : type == typeof(double) ? "a number, with a point for decimals"
        : type.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "one text";

    private static string Unknown(IConfigurationSection setting, string[] known) =>
        $"There is no setting {setting.Path} (from appsettings.json or an ONLINEBCI_ variable). "
        + (Spelling.Nearest(setting.Key, known) is { } nearest
            ? $"Did you mean {setting.Path[..^setting.Key.Length]}{nearest}?"
            : $"Choose from {string.Join(", ", known.Order())}.");
}

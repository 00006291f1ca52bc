using OnlineBci.Core;

namespace OnlineBci.Settings;

/// <summary>A setting's value from the command line.</summary>
internal sealed record SettingOverride(string Key, string Value, string Flag);

/// <summary>Where the settings come from.</summary>
internal static class SettingsSources
{
    private const string FileName = "appsettings.json";

    /// <summary>Reads the file beside the program, the one in the working folder, the environment and the flags; the last wins.</summary>
    /// <exception cref="InputException">Something in them would not bind to <see cref="AppSettings"/>.</exception>
    public static IConfiguration Load(IReadOnlyList<SettingOverride> flags)
    {
        var builder = new ConfigurationBuilder();
        string[] places = [Path.Combine(AppContext.BaseDirectory, FileName), Path.GetFullPath(FileName)];
        foreach (var path in places.Distinct().Where(File.Exists))
        {
            builder.AddConfiguration(ReadFile(path));
        }

        var sources = builder
            .AddEnvironmentVariables("ONLINEBCI_")
            .AddInMemoryCollection(flags.Select(flag => KeyValuePair.Create<string, string?>(flag.Key, flag.Value)))
            .Build();
        AppSettings.Refuse(SettingsSpelling.Problems(sources, typeof(AppSettings), flags));
        return sources;
    }

    public static IConfigurationRoot ReadFile(string path)
    {
        try
        {
            // Letters of a legacy code page would otherwise turn into other names in silence.
            var file = new ConfigurationBuilder().AddJsonFile(path).Build();
            return file.AsEnumerable().FirstOrDefault(setting => setting.Value?.Contains('\uFFFD') == true).Key is { } key
                ? throw new InputException($"In '{path}', the setting {key} has letters that are not UTF-8. Save the file as UTF-8.")
                : file;
        }
        catch (Exception e) when (e is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be read: {e.GetBaseException().Message} Mend or remove it.", e);
        }
    }
}

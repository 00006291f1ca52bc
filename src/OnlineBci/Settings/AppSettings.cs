using Microsoft.Extensions.Configuration;
using OnlineBci.Core;
using OnlineBci.Core.Models;
using OnlineBci.Core.Settings;
using OnlineBci.Lsl;
using OnlineBci.Service;

namespace OnlineBci.Settings;

/// <summary>A setting's value from the command line.</summary>
internal sealed record SettingOverride(string Key, string Value, string Flag);

/// <summary>What belongs to one amplifier: where its EEG comes from, its model, and where its decisions go.</summary>
internal record AmplifierSettings
{
    public string? Stream { get; init; }

    public string? Model { get; init; }

    public string? Markers { get; init; }

    public string? Record { get; init; }

    public string? Osc { get; init; }

    public string Output { get; init; } = "OnlineBci";
}

/// <summary>Every setting, as docs/settings.md lists them.</summary>
internal sealed record AppSettings : AmplifierSettings
{
    private const string FileName = "appsettings.json";

    public BackendKind Backend { get; init; }

    public LslScope? Scope { get; init; }

    public string? Urls { get; init; }

    public string[] Origins { get; init; } = [];

    public string? Token { get; init; }

    /// <summary>Several amplifiers, in place of the one that the settings above describe.</summary>
    public AmplifierSettings[] Amplifiers { get; init; } = [];

    /// <summary>The folder for the recordings, models and reports that the service makes.</summary>
    public string Data { get; init; } = "data";

    public ProtocolSettings Protocol { get; init; } = new();

    public DecoderSettings Calibration { get; init; } = new();

    /// <summary>The sources that these settings came from, which also configure Serilog.</summary>
    internal IConfiguration Sources { get; private set; } = new ConfigurationBuilder().Build();

    /// <summary>Reads the file beside the program, the one in the working folder, the environment and the flags; the last wins.</summary>
    public static AppSettings Load(IEnumerable<SettingOverride> flags)
    {
        SettingOverride[] overrides = [.. flags];
        var builder = new ConfigurationBuilder();
        string[] places = [Path.Combine(AppContext.BaseDirectory, FileName), Path.GetFullPath(FileName)];
        foreach (var path in places.Distinct().Where(File.Exists))
        {
            builder.AddConfiguration(ReadFile(path));
        }

        var sources = builder
            .AddEnvironmentVariables("ONLINEBCI_")
            .AddInMemoryCollection(overrides.Select(flag => KeyValuePair.Create<string, string?>(flag.Key, flag.Value)))
            .Build();
        Refuse(SettingsSpelling.Problems(sources, typeof(AppSettings), overrides));
        var settings = sources.Get<AppSettings>() ?? new();
        settings.Sources = sources;
        return settings;
    }

    public AmplifierSettings[] EachAmplifier() => Amplifiers.Length > 0 ? Amplifiers : [this];

    /// <summary>Stops with one message that lists all the problems, if there are any.</summary>
    public static void Refuse(IEnumerable<string> problems)
    {
        if (problems.ToArray() is { Length: > 0 } all)
        {
            throw new InputException(string.Join(Environment.NewLine, all));
        }
    }

    internal static IConfigurationRoot ReadFile(string path)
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

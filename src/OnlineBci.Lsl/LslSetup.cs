using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Text.RegularExpressions;

namespace OnlineBci.Lsl;

/// <summary>
/// What comes of the <c>lsl_api.cfg</c> files of this computer. Like liblsl, we pass over a file with a fault and take the next, or the
/// defaults: programs that disagree on the session or the ports do not see each other.
/// </summary>
[Experimental("OBCI001")]
public sealed partial class LslSetup
{
    private readonly List<string> _warnings = [];

    internal LslSetup(IEnumerable<string> files, LslScope? scope, string? named = null)
    {
        Config = new LslConfig("", scope);
        if (!string.IsNullOrEmpty(named) && !System.IO.File.Exists(named))
        {
            Note($"LSLAPICFG names '{named}', which does not exist. Mend or unset it.", mayWiden: true);
        }

        foreach (var path in files)
        {
            if (Load(path, scope) is { } config)
            {
                Config = config;
                File = path;
                break;
            }
        }
    }

    /// <summary>The file in force; null for LSL's defaults.</summary>
    public string? File { get; }

    /// <summary>Each file that liblsl discards and each line that it misreads, with the cure.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Why no back end opens: going on could open up a network that a file meant to close. Always null with a scope.</summary>
    public string? Refusal { get; private set; }

    /// <summary>The name of the scope in force, such as "site".</summary>
    public string Scope => Config.ResolveScope;

    /// <summary>Only programs with the same id see each other.</summary>
    public string SessionId => Config.SessionId;

    /// <summary>The hosts that are asked by name.</summary>
    public IReadOnlyList<string> KnownPeers => Config.KnownPeers;

    /// <summary>The UDP port of queries.</summary>
    public int DiscoveryPort => Config.DiscoveryPort;

    /// <summary>The range of TCP and UDP ports for streams.</summary>
    public IReadOnlyList<int> Ports => Config.Ports;

    internal LslConfig Config { get; }

    /// <summary>Reads the files. It opens no socket, and no fault in a file makes it throw.</summary>
    public static LslSetup Read(LslScope? scope) => Enum.IsDefined(scope ?? default)
        ? new(LslConfigFile.Candidates(), scope, Environment.GetEnvironmentVariable("LSLAPICFG"))
        : throw new LslException($"Got the scope '{scope}'; expected machine, link or site.");

    /// <summary>Whether queries leave from this local address.</summary>
    public bool Uses(IPAddress address)
    {
        ArgumentNullException.ThrowIfNull(address);
        return Config.Families.Contains(address.AddressFamily) && (Config.ResolveScope == "machine" && KnownPeers.Count == 0
            ? IPAddress.IsLoopback(address)
            : Config.Interfaces.Count == 0
                || Config.Interfaces.Any(chosen => chosen.GetAddressBytes().SequenceEqual(address.GetAddressBytes())));
    }

    private LslConfig? Load(string path, LslScope? scope)
    {
        string? text = null;
        try
        {
            text = LslConfigFile.Read(path);
            var config = new LslConfig(text, scope);
            _warnings.AddRange(config.Warnings.Select(warning => $"{path}: {warning}"));
            if (scope is null && config.ResolveScope == "site" && NarrowScope().IsMatch(Intended(text)))
            {
                Refuse($"LSL does not read the ResolveScope in {path}. {string.Join(' ', config.Warnings)}");
            }

            return config;
        }
        catch (FormatException e)
        {
            Note(
                $"liblsl discards all of {path}, and so does this program: its session, peers and ports do not count. {e.Message}",
                mayWiden: NarrowScope().IsMatch(Intended(text!)) || OtherBound().IsMatch(Intended(text!)));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            Note($"{path} cannot be read, so its settings do not count. {e.Message} Mend or remove the file.", mayWiden: true);
        }

        return null;
    }

    /// <summary>The lines as an editor shows them, near enough to find a key in any encoding.</summary>
    private static string Intended(string text) =>
        string.Concat(text.Where(c => c is not ('\0' or '\uFEFF' or '\uFFFD'))).Replace('\r', '\n');

    private void Note(string warning, bool mayWiden)
    {
        _warnings.Add(warning);
        if (mayWiden && Config.Scope is null)
        {
            Refuse(warning);
        }
    }

    private void Refuse(string cause) => Refusal ??= $"{cause} Until then give a scope, since LSL could reach further than was meant.";

    [GeneratedRegex(@"(?im)^[ \t]*(multicast\.)?ResolveScope[ \t]*=(?![ \t]*(site|organization|global))")]
    private static partial Regex NarrowScope();

    [GeneratedRegex(@"(?im)^[ \t]*(multicast\.)?(AddressesOverride|TTLOverride|Interfaces|ListenAddress)[ \t]*=[ \t{""]*\w")]
    private static partial Regex OtherBound();
}

using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl;

/// <summary>The network settings in force: <c>lsl_api.cfg</c> and LSL's defaults, narrowed by a scope.</summary>
internal sealed class LslConfig
{
    // The defaults are liblsl's, since programs find each other only if they agree on them.
    private const int DefaultDiscoveryPort = 16571, DefaultBasePort = 16572, DefaultPortRange = 32;
    private const string Group = "113d:6fdd:2c17:a643:ffe2:1bd1:3cd2";

    /// <summary>Each scope also uses the addresses of those before it.</summary>
    private static readonly (string Name, string Key, string Addresses, string? V6Prefix, int Ttl)[] Scopes =
    [
        ("machine", "MachineAddresses", "{127.0.0.1}", null, 0),
        ("link", "LinkAddresses", "{255.255.255.255, 224.0.0.1, 224.0.0.183}", "ff02", 1),
        ("site", "SiteAddresses", "{239.255.172.215}", "ff05", 24),
        ("organization", "OrganizationAddresses", "{}", "ff08", 32),
        ("global", "GlobalAddresses", "{}", "ff0e", 255),
    ];

    private static readonly string[] KeptOnMachine =
        ["lab.SessionID", "ports.MulticastPort", "ports.BasePort", "ports.PortRange", "ports.AllowRandomPorts"];

    private readonly Dictionary<string, string> _entries;

    /// <exception cref="FormatException">The text is not a valid configuration.</exception>
    public LslConfig(string text, LslScope? scope)
    {
        _entries = Narrow(LslConfigFile.Parse(text), scope);
        Scope = scope;
        SessionId = Text("lab.SessionID", "default");
        KnownPeers = List("lab.KnownPeers");
        DiscoveryPort = Number("ports.MulticastPort", DefaultDiscoveryPort, 1, IPEndPoint.MaxPort);
        var basePort = Number("ports.BasePort", DefaultBasePort, 1, IPEndPoint.MaxPort);
        Ports = [.. Enumerable.Range(basePort, Number("ports.PortRange", DefaultPortRange, 0, IPEndPoint.MaxPort + 1 - basePort))];
        AllowRandomPorts = Text("ports.AllowRandomPorts", "1") == "1";
        Families = Text("ports.IPv6", "allow") switch
        {
            "disable" or "disabled" => [AddressFamily.InterNetwork],
            "allow" or "allowed" => [AddressFamily.InterNetwork, AddressFamily.InterNetworkV6],
            "force" or "forced" => [AddressFamily.InterNetworkV6],
            var other => throw new FormatException($"IPv6 is '{other}'; expected allow, disable or force."),
        };

        var name = Text("multicast.ResolveScope", "site");
        var reach = Array.FindIndex(Scopes, s => s.Name == name);
        if (reach < 0)
        {
            throw new FormatException($"ResolveScope is '{name}'; expected one of {string.Join(", ", Scopes.Select(s => s.Name))}.");
        }

        var ttl = Number("multicast.TTLOverride", fallback: -1, least: -1, most: byte.MaxValue);
        Ttl = ttl < 0 ? Scopes[reach].Ttl : ttl;
        var addresses = List("multicast.AddressesOverride") is { Length: > 0 } chosen ? chosen : Scopes.Take(reach + 1).SelectMany(s =>
            List($"multicast.{s.Key}", s.Addresses)
                .Concat(s.V6Prefix is null ? [] : [$"{s.V6Prefix}:{Text("multicast.IPv6MulticastGroup", Group)}"]));
        Addresses = [.. addresses.Select(Address).Distinct()];
        Interfaces = [.. List("multicast.Interfaces").Select(Address)];
        ListenAddress = Find("multicast.ListenAddress") is { } listen ? Address(listen) : null;
    }

    /// <summary>The scope that the caller asked for, if any.</summary>
    public LslScope? Scope { get; }

    public bool LoopbackOnly => Scope == LslScope.Machine;

    public string SessionId { get; }

    public IReadOnlyList<string> KnownPeers { get; }

    public int DiscoveryPort { get; }

    /// <summary>The range for data, service and reply ports.</summary>
    public IReadOnlyList<int> Ports { get; }

    public bool AllowRandomPorts { get; }

    public IReadOnlyList<AddressFamily> Families { get; }

    /// <summary>Where queries go: multicast groups, broadcast and plain addresses.</summary>
    public IReadOnlyList<IPAddress> Addresses { get; }

    public int Ttl { get; }

    /// <summary>The local addresses to send and join on; empty for all.</summary>
    public IReadOnlyList<IPAddress> Interfaces { get; }

    public IPAddress? ListenAddress { get; }

    public static LslConfig Load(LslScope? scope) =>
        scope is null && Environment.GetEnvironmentVariable("LSLAPICFG") is { Length: > 0 } named && !File.Exists(named)
            ? throw new LslException($"LSLAPICFG names '{named}', which does not exist. Mend or unset it, or give a scope.")
            : Load(LslConfigFile.Find(), scope);

    /// <summary>
    /// liblsl answers a bad file with its site-wide defaults. With a scope that is harmless and we do the same, to stay
    /// visible to other programs. Without one, a typing error would open up a network that the file meant to close.
    /// </summary>
    public static LslConfig Load(string? path, LslScope? scope)
    {
        try
        {
            return new LslConfig(path is null ? "" : LslConfigFile.Read(path), scope);
        }
        catch (Exception e) when (e is FormatException or IOException or UnauthorizedAccessException)
        {
            return scope is null
                ? throw new LslException($"The LSL settings in {path} cannot be used. {e.Message} Correct the file, or choose a scope.", e)
                : new LslConfig("", scope);
        }
    }

    /// <summary>These settings as a file for liblsl, which is told to log only errors unless the user chose a level.</summary>
    public string ToLiblslText()
    {
        var all = new Dictionary<string, string>(_entries);
        all.TryAdd("log.level", "-2");
        if (LoopbackOnly)
        {
            // A unicast query reaches one outlet, and liblsl asks known peers only after 0.5 s. Multicast on the
            // loopback interface, with the scope's TTL of 0, reaches the rest at once.
            all["multicast.MachineAddresses"] = "{127.0.0.1, 224.0.0.1}";
            all["multicast.Interfaces"] = "{127.0.0.1}";
            all["lab.KnownPeers"] = "{127.0.0.1}";
        }

        return LslConfigFile.Write(all);
    }

    private static Dictionary<string, string> Narrow(Dictionary<string, string> entries, LslScope? scope)
    {
        if (scope == LslScope.Machine)
        {
            entries = entries.Where(entry => KeptOnMachine.Contains(entry.Key)).ToDictionary();
            entries["ports.IPv6"] = "disable";
        }

        if (scope is { } chosen)
        {
            entries.Remove("multicast.AddressesOverride");
            entries.Remove("multicast.TTLOverride");
            entries["multicast.ResolveScope"] = Scopes[(int)chosen].Name;
        }

        return entries;
    }

    private static IPAddress Address(string text) =>
        IPAddress.TryParse(text, out var address) ? address : throw new FormatException($"'{text}' is not an IP address.");

    /// <summary>
    /// liblsl passes over a key in another letter case or section. Following it would part us from the lab's other programs, and
    /// passing over it could open up a network that the file meant to close. So it is an error, unless a scope bounds the reach.
    /// </summary>
    private string? Find(string key)
    {
        if (_entries.TryGetValue(key, out var value) || Scope is not null)
        {
            return value;
        }

        var name = key[key.IndexOf('.')..];
        if (_entries.Keys.Any(other => other.EndsWith(name, StringComparison.OrdinalIgnoreCase)))
        {
            throw new FormatException($"LSL programs only read {name[1..]} in exactly this spelling, under [{key[..^name.Length]}].");
        }

        return null;
    }

    private string Text(string key, string fallback) => Find(key) ?? fallback;

    private string[] List(string key, string fallback = "{}") =>
        Text(key, fallback) is ['{', .. var items, '}']
            ? items.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            : throw new FormatException($"{key} is not a list in braces, such as {{a, b}}.");

    private int Number(string key, int fallback, int least, int most) =>
        Find(key) is not { } text ? Math.Min(fallback, most)
        : int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value
        : throw new FormatException($"{key} is '{text}'; expected a whole number from {least} to {most}.");
}

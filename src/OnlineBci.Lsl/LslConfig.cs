using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl;

/// <summary>The network settings in force: <c>lsl_api.cfg</c> and LSL's defaults, narrowed by a scope.</summary>
internal sealed class LslConfig
{
    // The defaults are liblsl's, since programs find each other only if they agree on them.
    private const int DefaultDiscoveryPort = 16571, DefaultBasePort = 16572, DefaultPortRange = 32;
    private const int LeastLogLevel = -3, MostLogLevel = 9;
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

    private readonly LslConfigValues _values;

    /// <exception cref="FormatException">liblsl would discard the text.</exception>
    public LslConfig(string text, LslScope? scope)
        : this(LslConfigFile.Parse(text), scope)
    {
        if (text.TrimEnd() is var lines && lines.Contains('\r') && !lines.Contains('\n'))
        {
            Warnings = ["Line 1 is the whole file to LSL, since its lines end in CR alone. Save it with LF or CRLF.", .. Warnings];
        }
    }

    private LslConfig(Dictionary<string, ConfigEntry> entries, LslScope? scope)
    {
        // The lab's other programs read the whole file, so what the scope overrides can still make them discard it.
        var whole = scope is null ? null : new LslConfig(entries, null);
        _values = new(Narrow(entries, scope));
        Scope = scope;
        if (_values.Number("log.level", 0) is < LeastLogLevel or > MostLogLevel)
        {
            throw _values.Fault("log.level", FormattableString.Invariant($"a level from {LeastLogLevel} to {MostLogLevel}"));
        }

        SessionId = ReadSessionId();
        KnownPeers = _values.List("lab.KnownPeers");
        DiscoveryPort = _values.Number("ports.MulticastPort", DefaultDiscoveryPort, 1, IPEndPoint.MaxPort);
        var basePort = _values.Number("ports.BasePort", DefaultBasePort, 1, IPEndPoint.MaxPort);
        Ports = [.. Enumerable.Range(basePort, _values.Number("ports.PortRange", DefaultPortRange, 0, IPEndPoint.MaxPort + 1 - basePort))];
        AllowRandomPorts = ReadAllowRandomPorts();
        Families = _values.Text("ports.IPv6", "allow") switch
        {
            "disable" or "disabled" => [AddressFamily.InterNetwork],
            "allow" or "allowed" => [AddressFamily.InterNetwork, AddressFamily.InterNetworkV6],
            "force" or "forced" => [AddressFamily.InterNetworkV6],
            _ => throw _values.Fault("ports.IPv6", "allow, disable or force"),
        };

        ResolveScope = _values.Text("multicast.ResolveScope", "site");
        var reach = Array.FindIndex(Scopes, s => s.Name == ResolveScope);
        if (reach < 0)
        {
            throw _values.Fault("multicast.ResolveScope", $"one of {string.Join(", ", Scopes.Select(s => s.Name))}");
        }

        var ttl = _values.Number("multicast.TTLOverride", fallback: -1, least: int.MinValue, most: byte.MaxValue);
        Ttl = ttl < 0 ? Scopes[reach].Ttl : ttl;
        var addresses =
            ReadAddresses("multicast.AddressesOverride") is { Length: > 0 } chosen ? chosen : Scopes.Take(reach + 1).SelectMany(s =>
            ReadAddresses($"multicast.{s.Key}", s.Addresses).Concat(s.V6Prefix is null ? [] : [ReadGroup(s.V6Prefix)]));
        Addresses = [.. addresses.Distinct()];
        Interfaces = ReadAddresses("multicast.Interfaces");
        ListenAddress = ReadListenAddress();
        Warnings = [.. (whole?.Warnings ?? []).Union(_values.Warnings)];
    }

    /// <summary>The lines that do not do what they seem to, each with its cure.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The name of the scope in force.</summary>
    public string ResolveScope { get; }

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

    /// <summary>These settings as a file for liblsl, which is told to log only errors unless the user chose a level.</summary>
    public string ToLiblslText()
    {
        // liblsl would discard this text, and the scope with it, for a stray line such as an indented comment that holds '='.
        var all = _values.Entries.Where(entry => entry.Key.All(c => char.IsAsciiLetterOrDigit(c) || c == '.') && entry.Key.Contains('.'))
            .ToDictionary();
        all.TryAdd("log.level", new("-2"));
        if (LoopbackOnly)
        {
            // A unicast query reaches one outlet, and liblsl asks known peers only after 0.5 s. Multicast on the
            // loopback interface, with the scope's TTL of 0, reaches the rest at once.
            all["multicast.MachineAddresses"] = new("{127.0.0.1, 224.0.0.1}");
            all["multicast.Interfaces"] = new("{127.0.0.1}");
            all["lab.KnownPeers"] = new("{127.0.0.1}");
        }

        return LslConfigFile.Write(all);
    }

    private static Dictionary<string, ConfigEntry> Narrow(Dictionary<string, ConfigEntry> entries, LslScope? scope)
    {
        if (scope == LslScope.Machine)
        {
            entries = entries.Where(entry => KeptOnMachine.Contains(entry.Key)).ToDictionary();
            entries["ports.IPv6"] = new("disable");
        }

        if (scope is { } chosen)
        {
            entries.Remove("multicast.AddressesOverride");
            entries.Remove("multicast.TTLOverride");
            entries["multicast.ResolveScope"] = new(Scopes[(int)chosen].Name);
        }

        return entries;
    }

    private string ReadSessionId()
    {
        const string Key = "lab.SessionID";
        var id = _values.Text(Key, "default");
        if (id.Contains('\uFFFD'))
        {
            _values.Warn(
                Key, "which is not UTF-8, so other programs will not see this one. Save the file as UTF-8 without a byte-order mark.");
        }
        else if (id.Contains(';'))
        {
            _values.Warn(Key, "all of which LSL takes for the id. Put a comment on a line of its own.");
        }

        return id;
    }

    private bool ReadAllowRandomPorts()
    {
        const string Key = "ports.AllowRandomPorts";
        var text = _values.Text(Key, "1");
        if (text is not ("0" or "1"))
        {
            _values.Warn(Key, "which LSL reads as 0. Write 0 or 1, with nothing after it.");
        }

        return text == "1";
    }

    private IPAddress? ReadListenAddress()
    {
        const string Key = "multicast.ListenAddress";
        var text = _values.Find(Key);
        var address = text is null ? null : LslConfigValues.Address(text);
        if (text is not null && address is null)
        {
            _values.Drop(Key, "Write one IP address.");
        }

        return address;
    }

    private IPAddress[] ReadAddresses(string key, string fallback = "{}")
    {
        var addresses = Array.ConvertAll(_values.List(key, fallback), LslConfigValues.Address);
        if (addresses.Contains(null))
        {
            Reject(key, "a list of IP addresses, such as {192.168.1.20}");
            return ReadAddresses(key, fallback);
        }

        return [.. addresses.OfType<IPAddress>()];
    }

    private IPAddress ReadGroup(string prefix)
    {
        const string Key = "multicast.IPv6MulticastGroup";
        if (LslConfigValues.Address($"{prefix}:{_values.Text(Key, Group)}") is { } address)
        {
            return address;
        }

        Reject(Key, "the last seven groups of an IPv6 address");
        return ReadGroup(prefix);
    }

    /// <summary>With a scope the whole file has passed already, so this is an address that only the scope brings into use.</summary>
    private void Reject(string key, string expected)
    {
        if (Scope is null)
        {
            throw _values.Fault(key, expected);
        }

        _values.Drop(key, $"Write {expected}.");
    }
}

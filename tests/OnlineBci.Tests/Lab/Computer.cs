namespace OnlineBci.Tests.Lab;

/// <summary>A network namespace with no way out, whose programs have a clock of their own.</summary>
/// <param name="clockLead">Seconds by which its LSL clock is ahead of the test's.</param>
internal sealed class Computer(int clockLead) : IDisposable
{
    private readonly LabProgram _holder = StartHolder();
    private int _links;

    public int ClockLead => clockLead;

    /// <summary>Skips the test where namespaces and links cannot be made.</summary>
    public static void Require()
    {
        const string Reason = "Network and time namespaces need Linux, root, unshare, nsenter and ip.";
        Assert.SkipUnless(OperatingSystem.IsLinux(), Reason);
        using var probe = new LabProgram(
            "sh", "-c", "command -v nsenter && unshare --net --time --fork ip link add one type veth peer name two");
        Assert.SkipUnless(probe.Succeeds(), Reason);
    }

    /// <summary>Lays a cable to another computer.</summary>
    public void Link(Computer other)
    {
        var link = $"lab{++_links}";
        Shell($"ip link add {link} type veth peer name {link} netns {other._holder.Id}");
        Shell($"ip address add 10.0.{_links}.1/24 dev {link} && ip link set {link} up");
        other.Shell($"ip address add 10.0.{_links}.2/24 dev {link} && ip link set {link} up");
    }

    /// <summary>Starts one of the built programs, with LSL's default settings.</summary>
    public LabProgram Start(string program, params string[] args) => Enter(
    [
        "unshare", "--time", $"--monotonic={clockLead}", "--fork", "--kill-child", "env", "LSLAPICFG=/dev/null", "RELIABILITY_PRIVATE=1",
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, $"{program}.dll"),
        .. args,
    ]);

    public void Dispose() => _holder.Dispose();

    // It keeps the namespace until its input closes.
    private static LabProgram StartHolder()
    {
        var holder = new LabProgram("unshare", "--net", "sh", "-c", "ip link set lo up && echo ready && exec cat");
        holder.WaitFor("ready");
        return holder;
    }

    private LabProgram Enter(params string[] command) => new(["nsenter", "--net", "--target", $"{_holder.Id}", .. command]);

    private void Shell(string script)
    {
        using var shell = Enter("sh", "-c", script);
        Assert.True(shell.Succeeds(), shell.Log);
    }
}

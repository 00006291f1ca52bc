using System.Runtime.InteropServices;

namespace OnlineBci.Lsl.Native;

/// <summary>Finds, loads and configures liblsl, which can be done only once in a process.</summary>
internal static class LiblslLoader
{
    private static readonly Lock Gate = new();
    private static (nint Handle, string Path)? library;
    private static string? settings;

    /// <summary>Returns the library's name for the log.</summary>
    /// <exception cref="LslException">It does not load, or cannot be held to the settings.</exception>
    public static string Load(LslConfig config)
    {
        lock (Gate)
        {
            var (handle, path) = library ??= Open();
            var configurable = NativeLibrary.TryGetExport(handle, "lsl_set_config_content", out _);
            if (!configurable && config.Scope is not null)
            {
                throw new LslException(
                    $"The liblsl at {path} is older than 1.17.6 and cannot be given a scope. "
                    + "Use the managed back end, a newer liblsl, or ResolveScope in lsl_api.cfg in place of the scope.");
            }

            // This text takes precedence over every file, the one in LSLAPICFG included.
            var wanted = config.ToLiblslText();
            if (settings is null && configurable)
            {
                Liblsl.lsl_set_config_content(wanted);
            }

            if ((settings ??= wanted) != wanted)
            {
                throw new LslException(
                    "liblsl already runs with another scope in this process. Use the same scope, or the managed back end.");
            }

            var version = Liblsl.lsl_library_version();
            return $"liblsl {version / 100}.{version % 100} at {path}";
        }
    }

    /// <summary>The paths to try, in order. Bare names are left to the system's own search.</summary>
    public static IEnumerable<string> Candidates(Func<string, string?> environment)
    {
        var conda = environment("CONDA_PREFIX");
        (string[] Names, string?[] Folders) usual =
            OperatingSystem.IsWindows()
                ? (["lsl.dll", "liblsl64.dll"], [Under(conda, @"Library\bin")])
            : OperatingSystem.IsMacOS() ? (["liblsl.dylib", "lsl.framework/lsl"], [
                Under(conda, "lib"), "/opt/homebrew/lib", "/opt/homebrew/Frameworks", "/usr/local/lib", "/usr/local/Frameworks",
                "/Library/Frameworks", Under(environment("HOME"), "Library/Frameworks")])
            : (["liblsl.so", "liblsl.so.2", "liblsl64.so"], [Under(conda, "lib"), "/usr/local/lib", "/usr/lib"]);
        string?[] chosen = [environment("LSL_LIB"), environment("PYLSL_LIB")];
        var inFolders = usual.Folders.Prepend(AppContext.BaseDirectory)
            .SelectMany(folder => usual.Names.Select(name => Under(folder, name)));

        // Windows and macOS would search the working directory for a bare name, and that may hold anyone's files.
        return chosen.Concat(inFolders).Concat(OperatingSystem.IsLinux() ? usual.Names : [])
            .OfType<string>().Where(path => path.Length > 0);

        static string? Under(string? folder, string name) => string.IsNullOrEmpty(folder) ? null : Path.Combine(folder, name);
    }

    private static (nint, string) Open()
    {
        // There liblsl is cdecl and the bindings are stdcall, so the first call would damage the stack.
        if (OperatingSystem.IsWindows() && !Environment.Is64BitProcess)
        {
            throw new LslException("This is a 32-bit process, which cannot use liblsl. Use 64-bit .NET, or the managed back end.");
        }

        var candidates = Candidates(Environment.GetEnvironmentVariable).ToList();
        foreach (var path in candidates)
        {
            if (!NativeLibrary.TryLoad(File.Exists(path) && Path.GetFileName(path) != path ? Path.GetFullPath(path) : path, out var handle))
            {
                continue;
            }

            if (NativeLibrary.TryGetExport(handle, "lsl_library_version", out _))
            {
                NativeLibrary.SetDllImportResolver(typeof(Liblsl).Assembly, (name, _, _) => name == Liblsl.Library ? handle : 0);
                return (handle, path);
            }

            NativeLibrary.Free(handle);
        }

        throw new LslException(
            $"No liblsl for {RuntimeInformation.ProcessArchitecture} could be loaded from {string.Join(", ", candidates)}. "
            + "Set LSL_LIB to the library's full path, or use the managed back end.");
    }
}

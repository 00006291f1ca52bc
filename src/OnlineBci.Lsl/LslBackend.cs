using OnlineBci.Lsl.Managed;
using OnlineBci.Lsl.Native;

namespace OnlineBci.Lsl;

/// <summary>The way into LSL.</summary>
public static class LslBackend
{
    /// <summary>Opens a back end. Without a scope it follows <c>lsl_api.cfg</c> and LSL's defaults.</summary>
    /// <exception cref="LslException">The settings are invalid, or liblsl was asked for but does not load or keep to the scope.</exception>
    public static ILslBackend Create(BackendKind kind, LslScope? scope)
    {
        if (!Enum.IsDefined(kind) || !Enum.IsDefined(scope ?? default))
        {
            throw new LslException(
                $"Got the back end '{kind}' and scope '{scope}'; expected auto, liblsl or managed, and machine, link or site.");
        }

        var setup = LslSetup.Read(scope);
        var config = setup.Refusal is null ? setup.Config : throw new LslException(setup.Refusal);
        var note = "";
        if (kind != BackendKind.Managed)
        {
            try
            {
                return new LiblslBackend(config);
            }
            catch (LslException) when (kind == BackendKind.Auto)
            {
                // The caller logs the name of the back end that it gets.
                var named = Environment.GetEnvironmentVariable("LSL_LIB");
                note = string.IsNullOrEmpty(named) ? "" : $" (LSL_LIB names '{named}', which cannot be used; `--backend liblsl` says why)";
            }
        }

        return new ManagedBackend(config) { Name = $"managed{note}" };
    }
}

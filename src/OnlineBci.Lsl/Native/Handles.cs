using Microsoft.Win32.SafeHandles;

namespace OnlineBci.Lsl.Native;

/// <summary>liblsl does not check its handles. A safe handle puts off the destruction until every call with it has returned.</summary>
internal abstract class LiblslHandle(Action<nint> destroy) : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    protected override bool ReleaseHandle()
    {
        destroy(handle);
        return true;
    }
}

internal sealed class InfoHandle() : LiblslHandle(Liblsl.lsl_destroy_streaminfo);

internal sealed class ResolverHandle() : LiblslHandle(Liblsl.lsl_destroy_continuous_resolver);

internal sealed class OutletHandle() : LiblslHandle(Liblsl.lsl_destroy_outlet);

internal sealed class InletHandle() : LiblslHandle(Liblsl.lsl_destroy_inlet);

using System.Runtime.InteropServices;

[assembly: DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]

namespace OnlineBci.Lsl.Native;

/// <summary>The functions of liblsl's C interface that we use. <see cref="LiblslLoader"/> must have loaded it.</summary>
internal static partial class Liblsl
{
    public const string Library = "lsl";
    public const int TimedOut = -1, Lost = -2;

    public static string Describe(int error) => error switch
    {
        TimedOut => "Its outlet did not answer in time.",
        Lost => "The connection to its outlet has ended.",
        _ => $"liblsl reported error {error}.",
    };

    [LibraryImport(Library)]
    public static partial int lsl_library_version();

    [LibraryImport(Library)]
    public static partial double lsl_local_clock();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void lsl_set_config_content(string content);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial InfoHandle lsl_create_streaminfo(
        string name, string type, int channels, double rate, int format, string sourceId);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial InfoHandle lsl_streaminfo_from_xml(string xml);

    [LibraryImport(Library)]
    public static partial void lsl_destroy_streaminfo(nint info);

    [LibraryImport(Library)]
    public static partial nint lsl_get_xml(InfoHandle info);

    [LibraryImport(Library)]
    public static partial nint lsl_get_uid(InfoHandle info);

    [LibraryImport(Library)]
    public static partial void lsl_destroy_string(nint text);

    [LibraryImport(Library)]
    public static partial nint lsl_get_desc(InfoHandle info);

    [LibraryImport(Library)]
    public static partial nint lsl_first_child(nint element);

    [LibraryImport(Library)]
    public static partial nint lsl_next_sibling(nint element);

    [LibraryImport(Library)]
    public static partial nint lsl_append_copy(nint parent, nint source);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial ResolverHandle lsl_create_continuous_resolver_bypred(string predicate, double forgetAfter);

    [LibraryImport(Library)]
    public static partial int lsl_resolver_results(ResolverHandle resolver, Span<nint> infos, uint capacity);

    [LibraryImport(Library)]
    public static partial void lsl_destroy_continuous_resolver(nint resolver);

    [LibraryImport(Library)]
    public static partial OutletHandle lsl_create_outlet(InfoHandle info, int chunkSize, int maxBuffered);

    [LibraryImport(Library)]
    public static partial InfoHandle lsl_get_info(OutletHandle outlet);

    [LibraryImport(Library)]
    public static partial int lsl_have_consumers(OutletHandle outlet);

    [LibraryImport(Library)]
    public static partial int lsl_push_sample_vtp(OutletHandle outlet, ReadOnlySpan<byte> values, double stamp, int flush);

    [LibraryImport(Library)]
    public static partial int lsl_push_sample_buftp(
        OutletHandle outlet, ReadOnlySpan<nint> values, ReadOnlySpan<uint> lengths, double stamp, int flush);

    [LibraryImport(Library)]
    public static partial void lsl_destroy_outlet(nint outlet);

    [LibraryImport(Library)]
    public static partial InletHandle lsl_create_inlet(InfoHandle info, int maxBuffered, int maxChunk, int recover);

    [LibraryImport(Library)]
    public static partial InfoHandle lsl_get_fullinfo(InletHandle inlet, double timeout, ref int error);

    [LibraryImport(Library)]
    public static partial void lsl_open_stream(InletHandle inlet, double timeout, ref int error);

    [LibraryImport(Library)]
    public static partial double lsl_time_correction(InletHandle inlet, double timeout, ref int error);

    [LibraryImport(Library)]
    public static partial double lsl_pull_sample_v(InletHandle inlet, Span<byte> values, int bytes, double timeout, ref int error);

    [LibraryImport(Library)]
    public static partial double lsl_pull_sample_buf(
        InletHandle inlet, Span<nint> values, Span<uint> lengths, int count, double timeout, ref int error);

    [LibraryImport(Library)]
    public static partial void lsl_destroy_inlet(nint inlet);
}

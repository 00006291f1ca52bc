using System.Runtime.InteropServices;
using OnlineBci.Lsl.Managed;
using static OnlineBci.Lsl.Native.Liblsl;

namespace OnlineBci.Lsl.Native;

/// <summary>LSL through the native library.</summary>
internal sealed class LiblslBackend(LslConfig config) : ILslBackend
{
    private readonly List<Thread> _closing = [];
    private readonly Lazy<SocketLoop> _relay = new(() => QueryRelay.Start(config));

    public string Name { get; } = LiblslLoader.Load(config);

    public double Now => lsl_local_clock();

    /// <summary>Polls a continuous resolver, ever less often, since liblsl's one-shot calls cannot be cancelled.</summary>
    public IReadOnlyList<StreamInfo> Resolve(string predicate, int minimum, TimeSpan timeout, CancellationToken ct = default)
    {
        const double ForgetSeconds = 5, FirstPauseSeconds = 0.002, LongestPauseSeconds = 0.05;
        var deadline = Deadline.After(timeout);
        var query = StreamQuery.Bracket(predicate) is { Length: > 0 } inner ? inner : "true()";
        using var resolver = Require(lsl_create_continuous_resolver_bypred(query, ForgetSeconds), "search for streams");
        var known = new Dictionary<string, StreamInfo?>();
        var handles = new nint[LslLimits.ResolvedStreams];
        for (var pause = FirstPauseSeconds; ; pause = Math.Min(2 * pause, LongestPauseSeconds))
        {
            Thread.Sleep(deadline.OrSooner(Deadline.After(pause)).LeftMicroseconds / 1000);
            ct.ThrowIfCancellationRequested();
            var count = Math.Max(lsl_resolver_results(resolver, handles, (uint)handles.Length), 0);
            var found = handles.Take(count).Select(handle => TakeResult(handle, known)).OfType<StreamInfo>().ToList();
            if (deadline.Passed || (minimum > 0 && found.Count >= minimum))
            {
                return found;
            }
        }
    }

    public IOutlet CreateOutlet(StreamInfo info)
    {
        LslLimits.CheckToPublish(info);
        _ = _relay.Value;
        var creating = $"publish the stream '{info.Name}'";

        // liblsl silently empties a description that has no uid.
        using var described = Require(lsl_streaminfo_from_xml((info with { Uid = "unpublished" }).ToXml()), creating);
        using var fresh = Require(
            lsl_create_streaminfo(info.Name, info.Type, info.ChannelCount, info.Rate, (int)info.Format, info.SourceId), creating);
        for (var child = lsl_first_child(lsl_get_desc(described)); child != 0; child = lsl_next_sibling(child))
        {
            lsl_append_copy(lsl_get_desc(fresh), child);
        }

        var outlet = Require(lsl_create_outlet(fresh, chunkSize: 0, BufferSeconds(info)), creating);
        using var published = lsl_get_info(outlet);
        return new LiblslOutlet(outlet, Read(published));
    }

    public IInlet Connect(StreamInfo resolved, TimeSpan timeout)
    {
        var deadline = Deadline.After(timeout);
        var located = resolved.Origin.Resolved is null ? this.Locate(resolved, deadline) : resolved;

        // A chunk length of 1 keeps old outlets from holding samples back.
        var inlet = Require(
            lsl_create_inlet((InfoHandle)located.Origin.Resolved!, BufferSeconds(located), maxChunk: 1, recover: 0),
            $"read '{resolved.Name}'");
        try
        {
            var error = 0;
            using var full = lsl_get_fullinfo(inlet, deadline.Left.TotalSeconds, ref error);
            StreamInfo? whole = null;
            if (error == 0)
            {
                whole = FetchWhole(located, deadline);
                lsl_open_stream(inlet, deadline.Left.TotalSeconds, ref error);
            }

            return error == 0 && (whole ?? Read(full)) is var info && info.Uid == located.Uid
                ? new LiblslInlet(inlet, info, CloseInBackground)
                : throw new StreamLostException(
                    $"Cannot read the stream '{resolved.Name}'. {Describe(error == 0 ? Lost : error)} "
                    + "Check that its source is running and that no firewall blocks its TCP port.");
        }
        catch
        {
            inlet.Dispose();
            throw;
        }
    }

    /// <summary>Waits for closing inlets. The library stays loaded: it cannot be started a second time.</summary>
    public void Dispose()
    {
        if (_relay.IsValueCreated)
        {
            _relay.Value.Dispose();
        }

        lock (_closing)
        {
            _closing.ForEach(thread => thread.Join());
        }
    }

    /// <summary>
    /// liblsl's own parser stops in silence at a name such as "serial number", and loses the rest of the description, often with
    /// the channels. So we ask the outlet ourselves; null if that fails, and liblsl's reading has to do.
    /// </summary>
    private StreamInfo? FetchWhole(StreamInfo stream, Deadline deadline)
    {
        const double LongestSeconds = 1;
        var soon = Deadline.After(Math.Min(LongestSeconds, deadline.Left.TotalSeconds / 2));
        try
        {
            using var resolver = new Resolver(config, StreamQuery.Equal("uid", stream.Uid));
            return resolver.Run(1, soon, default).Find(found => found.Uid == stream.Uid) is { } again
                ? FullInfo.Fetch(again, config, soon) : null;
        }
        catch (LslException)
        {
            return null;
        }
    }

    /// <summary>liblsl takes half a second to destroy an inlet, which must delay neither a reconnection nor the next inlet's end.</summary>
    private void CloseInBackground(InletHandle inlet)
    {
        lock (_closing)
        {
            _closing.RemoveAll(thread => !thread.IsAlive);
            if (_closing.Count >= LslLimits.ClosingInlets)
            {
                _closing[0].Join();
            }

            _closing.Add(new Thread(inlet.Dispose) { Name = "LSL close" });
            _closing[^1].Start();
        }
    }

    private static T Require<T>(T handle, string purpose)
        where T : SafeHandle =>
        handle.IsInvalid ? throw new LslException($"liblsl could not {purpose}. Check the network, and the ports in lsl_api.cfg.") : handle;

    private static int BufferSeconds(StreamInfo info) =>
        int.CreateSaturating(Math.Ceiling(LslLimits.BufferSamples(info) / (info.Rate > 0 ? info.Rate : LslLimits.IrregularRate)));

    private static StreamInfo Read(InfoHandle info)
    {
        var xml = lsl_get_xml(info);
        try
        {
            return StreamXml.Parse(Marshal.PtrToStringUTF8(xml) ?? "");
        }
        finally
        {
            lsl_destroy_string(xml);
        }
    }

    /// <summary>Takes over a resolver's result. The first of each uid lives on with its description; null if that is invalid.</summary>
    private static StreamInfo? TakeResult(nint pointer, Dictionary<string, StreamInfo?> known)
    {
        var handle = new InfoHandle();
        Marshal.InitHandle(handle, pointer);
        var uid = Marshal.PtrToStringUTF8(lsl_get_uid(handle)) ?? "";
        if (known.Count < LslLimits.ResolvedStreams && known.TryAdd(uid, null))
        {
            try
            {
                var info = Read(handle);
                return known[uid] = info with { Origin = info.Origin with { Resolved = handle } };
            }
            catch (LslException)
            {
                // One broken outlet must not keep the others from being listed.
            }
        }

        handle.Dispose();
        return known.GetValueOrDefault(uid);
    }
}

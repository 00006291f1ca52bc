using System.Diagnostics.Metrics;
using OnlineBci.Sessions.Live;
using OnlineBci.Sessions.Workflow;
using Prometheus;

namespace OnlineBci.Api;

/// <summary>
/// The figures of each session's health sink, for Prometheus and as a .NET meter. They are read only when someone asks, and cost nothing
/// between scrapes.
/// </summary>
internal sealed class ServiceMetrics : IDisposable
{
    private const string Amplifier = "amplifier";

    private readonly Meter _meter = new("OnlineBci");
    private readonly LiveSession[] _sessions;

    // The default registry would also listen to every counter of the runtime, all the time.
    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();

    public ServiceMetrics(SessionGroup sessions)
    {
        _sessions = [.. sessions.All.Select(one => one.Session)];
        AddRows();
        AddTotal("gaps_total", "Gaps in the EEG.", one => one.Health.Gaps);
        AddTotal("overloads_total", "Backlogs that were skipped.", one => one.Health.Overloads);
        AddTotal("reconnections_total", "Returns of the EEG.", one => one.Health.Reconnections);
        AddGauge("latency_seconds", "From EEG to decision.", one => one.Health.LatencySeconds);
        AddGauge("model_j", "The held-out J-divergence of the model.", one => one.Model?.J);
        AddGauge("drift", "The signal's distance from the calibration; over 1 is drift.", one => one.Health.Drift);
    }

    public Task WriteAsync(HttpResponse response)
    {
        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return _registry.CollectAndExportAsTextAsync(response.Body, response.HttpContext.RequestAborted);
    }

    public void Dispose() => _meter.Dispose();

    private static KeyValuePair<string, object?> Tag(LiveSession session) => new(Amplifier, session.Settings.Output);

    // The library's own bridge from a meter would export totals as gauges.
    private void AddTotal(string name, string help, Func<LiveSession, double?> read)
    {
        var counter = Metrics.WithCustomRegistry(_registry).CreateCounter($"onlinebci_{name}", help, Amplifier);
        BeforeScrape(one => counter.WithLabels(one.Settings.Output).IncTo(read(one) ?? 0));
        _meter.CreateObservableCounter(name, Each(read), description: help);
    }

    private void AddGauge(string name, string help, Func<LiveSession, double?> read)
    {
        var gauge = Metrics.WithCustomRegistry(_registry).CreateGauge($"onlinebci_{name}", help, Amplifier);
        BeforeScrape(one => gauge.WithLabels(one.Settings.Output).Set(read(one) ?? double.NaN));
        _meter.CreateObservableGauge(name, Each(read), description: help);
    }

    private void AddRows()
    {
        const string Help = "Rows sent, by their quality flags.";
        var counter = Metrics.WithCustomRegistry(_registry).CreateCounter("onlinebci_rows_total", Help, Amplifier, "quality");
        BeforeScrape(
            one => one.Health.Rows.ToList().ForEach(rows => counter.WithLabels(one.Settings.Output, $"{(int)rows.Key}").IncTo(rows.Value)));
        _meter.CreateObservableCounter("rows_total", Rows, description: Help);
    }

    private void BeforeScrape(Action<LiveSession> update) => _registry.AddBeforeCollectCallback(() => Array.ForEach(_sessions, update));

    private IEnumerable<Measurement<long>> Rows() => _sessions.SelectMany(
        one => one.Health.Rows, (one, rows) => new Measurement<long>(rows.Value, Tag(one), new("quality", (int)rows.Key)));

    private Func<IEnumerable<Measurement<double>>> Each(Func<LiveSession, double?> read) =>
        () => _sessions.Select(one => new Measurement<double>(read(one) ?? double.NaN, Tag(one)));
}

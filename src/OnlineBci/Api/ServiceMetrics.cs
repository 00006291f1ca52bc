using System.Diagnostics.Metrics;
using OnlineBci.Sessions.Live;
using OnlineBci.Sessions.Workflow;
using Prometheus;

namespace OnlineBci.Api;

/// <summary>The figures of each session's health sink. They are read only when someone asks, and cost nothing between scrapes.</summary>
internal sealed class ServiceMetrics : IDisposable
{
    private readonly Meter _meter = new("OnlineBci");
    private readonly LiveSession[] _sessions;
    private readonly IDisposable _adapter;

    // The default registry would also listen to every counter of the runtime, all the time.
    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();

    public ServiceMetrics(SessionGroup sessions)
    {
        _sessions = [.. sessions.All.Select(one => one.Session)];
        _meter.CreateObservableCounter("rows_total", Rows, description: "Rows sent, by their quality flags.");
        _meter.CreateObservableCounter("gaps_total", Each(one => one.Health.Gaps), description: "Gaps in the EEG.");
        _meter.CreateObservableCounter("overloads_total", Each(one => one.Health.Overloads), description: "Backlogs that were skipped.");
        _meter.CreateObservableCounter("reconnections_total", Each(one => one.Health.Reconnections), description: "Returns of the EEG.");
        _meter.CreateObservableGauge("latency_seconds", Each(one => one.Health.LatencySeconds), description: "From EEG to decision.");
        _meter.CreateObservableGauge("model_j", Each(one => one.Model?.J), description: "The held-out J-divergence of the model.");
        _meter.CreateObservableGauge(
            "drift", Each(one => one.Health.Drift), description: "From the calibration's signal; over 1 is drift.");
        _adapter = MeterAdapter.StartListening(new()
        {
            Registry = _registry,
            MetricFactory = Metrics.WithCustomRegistry(_registry),
            InstrumentFilterPredicate = instrument => instrument.Meter == _meter,
        });
    }

    public Task WriteAsync(HttpResponse response)
    {
        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return _registry.CollectAndExportAsTextAsync(response.Body, response.HttpContext.RequestAborted);
    }

    public void Dispose()
    {
        _adapter.Dispose();
        _meter.Dispose();
    }

    private static KeyValuePair<string, object?> Tag(LiveSession session) => new("amplifier", session.Settings.Output);

    private IEnumerable<Measurement<long>> Rows() => _sessions.SelectMany(
        one => one.Health.Rows, (one, rows) => new Measurement<long>(rows.Value, Tag(one), new("quality", (int)rows.Key)));

    private Func<IEnumerable<Measurement<double>>> Each(Func<LiveSession, double?> read) => () =>
        _sessions.Select(one => new Measurement<double>(read(one) ?? double.NaN, Tag(one)));
}

using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using OnlineBci.Core.Detection;
using OnlineBci.Service;
using Prometheus;

namespace OnlineBci.Api;

/// <summary>The service's figures. Each is read only when someone asks, so that they cost nothing between scrapes.</summary>
internal sealed class ServiceMetrics(Amplifiers amplifiers) : IHostedService, IDisposable
{
    private readonly Meter _meter = new("OnlineBci");
    private readonly ConcurrentDictionary<(Amplifier Amplifier, Quality Quality), long> _rows = new();
    private readonly Lock _starting = new();
    private CollectorRegistry? _registry;
    private IDisposable? _adapter;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var amplifier in amplifiers.All)
        {
            _rows[(amplifier, Quality.Good)] = 0;
            amplifier.Decided += (decision, _) => _rows.AddOrUpdate((amplifier, decision.Quality), 1, (_, count) => count + 1);
        }

        _meter.CreateObservableCounter("rows_total", Rows, description: "Rows sent, by their quality flags.");
        _meter.CreateObservableCounter("gaps_total", Each(one => one.Engine.Gaps), description: "Gaps in the EEG.");
        _meter.CreateObservableCounter("overloads_total", Each(one => one.Engine.Overloads), description: "Backlogs that were skipped.");
        _meter.CreateObservableCounter("reconnections_total", Each(one => one.Health.Reconnections), description: "Returns of the EEG.");
        _meter.CreateObservableGauge("latency_seconds", Each(one => one.Health.LatencySeconds), description: "From EEG to decision.");
        _meter.CreateObservableGauge("model_j", Each(one => one.Model?.J), description: "The held-out J-divergence of the model.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task WriteAsync(HttpResponse response)
    {
        response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return Registry().CollectAndExportAsTextAsync(response.Body, response.HttpContext.RequestAborted);
    }

    public void Dispose()
    {
        _adapter?.Dispose();
        _meter.Dispose();
    }

    private static KeyValuePair<string, object?> Tag(Amplifier amplifier) => new("amplifier", amplifier.Settings.Output);

    private IEnumerable<Measurement<long>> Rows() =>
        _rows.Select(row => new Measurement<long>(row.Value, Tag(row.Key.Amplifier), new("quality", (int)row.Key.Quality)));

    private Func<IEnumerable<Measurement<double>>> Each(Func<Amplifier, double?> read) => () =>
        amplifiers.All.Select(amplifier => new Measurement<double>(read(amplifier) ?? double.NaN, Tag(amplifier)));

    // The default registry would also listen to every counter of the runtime, all the time.
    private CollectorRegistry Registry()
    {
        lock (_starting)
        {
            _registry ??= Metrics.NewCustomRegistry();
            _adapter ??= MeterAdapter.StartListening(new()
            {
                Registry = _registry,
                MetricFactory = Metrics.WithCustomRegistry(_registry),
                InstrumentFilterPredicate = instrument => instrument.Meter == _meter,
            });
            return _registry;
        }
    }
}

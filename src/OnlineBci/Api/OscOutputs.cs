using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OnlineBci.Core.Detection;
using OnlineBci.Service;

namespace OnlineBci.Api;

/// <summary>Joins each amplifier that has the setting <c>Osc</c> to a sender. It starts before them, and stops after them.</summary>
internal sealed class OscOutputs(Amplifiers amplifiers, ILogger<OscOutputs> log) : IHostedService
{
    private readonly List<OscSender> _senders = [];

    public Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var amplifier in amplifiers.All.Where(one => !string.IsNullOrEmpty(one.Settings.Osc)))
        {
            var sender = new OscSender(OscSender.Target(amplifier.Settings.Osc!), amplifier.Settings.Output, log);
            amplifier.Decided += (decision, _) => sender.Send(decision);
            _senders.Add(sender);
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        foreach (var sender in _senders)
        {
            // An app that outlives the service must not be left with "imagery" as its last word.
            sender.Send(Decision.None(0, Quality.NoSignal, 0));
            sender.Dispose();
        }

        _senders.Clear();
        return Task.CompletedTask;
    }
}

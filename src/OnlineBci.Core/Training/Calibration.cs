using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;

namespace OnlineBci.Core.Training;

/// <summary>What a calibration gives.</summary>
public sealed class Calibration
{
    internal Calibration(Model model, TrainingSet data, ScoredWindow[] heldOut, Activations timeline, Lazy<BranchShare[]> shares)
    {
        Shares = shares;
        Timeline = timeline;
        Model = model;
        Data = data;
        HeldOut = heldOut;
    }

    /// <summary>The fitted model, with its held-out figures and verdict.</summary>
    public Model Model { get; }

    /// <summary>Sentences on what was used, left out and chosen.</summary>
    public IReadOnlyList<string> Remarks { get; internal init; } = [];

    /// <summary>Each labelled window, as it was judged while it was held out.</summary>
    [Experimental(Preview.Id)]
    public IReadOnlyList<ScoredWindow> HeldOut { get; }

    /// <summary>The tests behind the verdict <c>suspect</c>, passed or not.</summary>
    [Experimental(Preview.Id)]
    public IReadOnlyList<ConfoundCheck> Checks { get; internal init; } = [];

    /// <summary>The held-out hits, false activations and delay at the model's threshold.</summary>
    [Experimental(Preview.Id)]
    public ActivationFigures Activations => Timeline.At(0);

    /// <summary>The same as the threshold rises.</summary>
    [Experimental(Preview.Id)]
    public IReadOnlyList<ActivationFigures> TradeOff => Timeline.TradeOff();

    /// <summary>What the graph and each branch give.</summary>
    [Experimental(Preview.Id)]
    public IReadOnlyList<BranchShare> Branches => Shares.Value;

    internal Lazy<BranchShare[]> Shares { get; }

    internal Activations Timeline { get; }

    internal TrainingSet Data { get; }
}

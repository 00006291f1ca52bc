using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;

namespace OnlineBci.Core.Training;

/// <summary>What a calibration gives.</summary>
public sealed class Calibration
{
    internal Calibration(Model model, TrainingSet data, ScoredWindow[] heldOut)
    {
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

    internal TrainingSet Data { get; }
}

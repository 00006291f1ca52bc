namespace OnlineBci.Core.Training;

/// <summary>The side of its limit on which a figure speaks against a calibration.</summary>
[Experimental(Preview.Id)]
public enum LimitSide
{
    /// <summary>Less than the limit.</summary>
    Below,

    /// <summary>The limit or less.</summary>
    AtMost,

    /// <summary>The limit or more.</summary>
    AtLeast,

    /// <summary>More than the limit.</summary>
    Above,
}

/// <summary>One measurement of a <see cref="ConfoundCheck"/>, beside the limit that held for this calibration.</summary>
[Experimental(Preview.Id)]
public sealed record CheckFigure(string Name, double Value, LimitSide Side, double Limit)
{
    /// <summary>Whether it is a count, and no AUC or ratio.</summary>
    public bool IsCount { get; init; }

    /// <summary>Whether it speaks against the calibration.</summary>
    public bool IsBeyond => Side switch
    {
        LimitSide.Below => Value < Limit,
        LimitSide.AtMost => Value <= Limit,
        LimitSide.AtLeast => Value >= Limit,
        _ => Value > Limit,
    };
}

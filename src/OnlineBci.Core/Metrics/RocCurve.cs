namespace OnlineBci.Core.Metrics;

/// <summary>The receiver operating characteristic of two sets of scores.</summary>
[Experimental(Preview.Id)]
public static class RocCurve
{
    /// <summary>The false-positive (X) and true-positive (Y) rate at each threshold, from (0, 0) to (1, 1).</summary>
    public static (double X, double Y)[] Points(IEnumerable<double> rest, IEnumerable<double> imagery)
    {
        (double Score, bool Imagery)[] all = [.. rest.Select(score => (score, false)), .. imagery.Select(score => (score, true))];
        double positives = all.Count(one => one.Imagery), negatives = all.Length - positives;
        var points = new List<(double X, double Y)> { (0, 0) };
        int hits = 0, alarms = 0;
        foreach (var tied in all.GroupBy(one => one.Score).OrderByDescending(group => group.Key))
        {
            hits += tied.Count(one => one.Imagery);
            alarms += tied.Count(one => !one.Imagery);
            points.Add((alarms / negatives, hits / positives));
        }

        return [.. points];
    }

    /// <summary>The area under those points.</summary>
    public static double Area((double X, double Y)[] points) => points.Zip(points.Skip(1), (a, b) => (b.X - a.X) * (a.Y + b.Y) / 2).Sum();
}

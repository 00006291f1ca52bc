using System.Globalization;
using System.Reflection;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace OnlineBci.Benchmarks;

/// <summary>The multiply-adds that a benchmark's method needs, without padding.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class MultiplyAddsAttribute(int count) : Attribute
{
    public int Count => count;
}

/// <summary>Adds a <see cref="ShareOfPeakColumn"/>.</summary>
internal sealed class ShareOfPeakAttribute() : ColumnConfigBaseAttribute(new ShareOfPeakColumn());

/// <summary>A benchmark's multiply-adds a second over those of <see cref="StageBenchmarks.Peak"/>, each in its quickest round.</summary>
internal sealed class ShareOfPeakColumn : IColumn
{
    public string Id => nameof(ShareOfPeakColumn);

    public string ColumnName => "Of peak";

    public string Legend => "Multiply-adds a second, as a share of the core's peak";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public bool IsAvailable(Summary summary) => summary.Reports.Any(IsPeak);

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        (Rate(summary[benchmarkCase]) / Rate(summary.Reports.FirstOrDefault(IsPeak)))?.ToString("0%", CultureInfo.InvariantCulture) ?? "";

    private static bool IsPeak(BenchmarkReport report) =>
        report.BenchmarkCase.Descriptor.WorkloadMethod.Name == nameof(StageBenchmarks.Peak);

    private static double? Rate(BenchmarkReport? report) =>
        report?.BenchmarkCase.Descriptor.WorkloadMethod.GetCustomAttribute<MultiplyAddsAttribute>()?.Count / report?.ResultStatistics?.Min;
}

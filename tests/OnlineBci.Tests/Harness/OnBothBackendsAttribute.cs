using System.Reflection;
using OnlineBci.Lsl;
using Xunit.Sdk;
using Xunit.v3;

// These tests mostly wait, so more may run than there are cores. Many more would use up LSL's 32 ports.
[assembly: CollectionBehavior(MaxParallelThreads = 5)]

namespace OnlineBci.Tests.Harness;

/// <summary>Like <c>InlineData</c>, once for each back end, which is the test's first argument.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class OnBothBackendsAttribute(params object[] arguments) : DataAttribute
{
    public object[] Arguments { get; } = arguments;

    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(MethodInfo testMethod, DisposalTracker disposalTracker) =>
        new([new TheoryDataRow([BackendKind.Managed, .. Arguments]), new TheoryDataRow([BackendKind.Liblsl, .. Arguments])]);

    public override bool SupportsDiscoveryEnumeration() => true;
}

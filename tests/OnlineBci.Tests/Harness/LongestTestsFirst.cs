using OnlineBci.Tests.Harness;
using OnlineBci.Tests.Page;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestTestsFirst))]

namespace OnlineBci.Tests.Harness;

/// <summary>Starts with the tests that sit through a session in real time. Started last, they would wait alone for two minutes.</summary>
public sealed class LongestTestsFirst : ITestCollectionOrderer
{
    private static readonly Type[] Longest = [typeof(PageTests), typeof(WarmupTests)];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [.. DefaultTestCollectionOrderer.Instance.OrderTestCollections(testCollections).OrderByDescending(IsLong)];

    private static bool IsLong<T>(T collection)
        where T : ITestCollection =>
        Longest.Any(type => collection.TestCollectionDisplayName.Contains(type.FullName!, StringComparison.Ordinal));
}

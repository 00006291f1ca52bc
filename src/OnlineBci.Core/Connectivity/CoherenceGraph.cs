using System.Runtime.CompilerServices;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Connectivity;

/// <summary>The graph of a window: a node for each channel, and their coherence as the weight of each link.</summary>
internal sealed class CoherenceGraph(WelchCoherence coherence)
{
    private readonly Matrix _graph = new(coherence.Channels, coherence.Channels);

    /// <summary>
    /// The Laplacian for a window of samples × channels, valid until the next. For signed links it is the signless one with unit degrees,
    /// I + A, which is positive semi-definite. Their sums would add nothing but noise to its diagonal.
    /// </summary>
    public Matrix LaplacianOf(Matrix window)
    {
        coherence.Compute(window, _graph);
        if (!coherence.IsSigned)
        {
            AdjacencyToLaplacian(_graph);
        }

        return _graph;
    }

    /// <summary>Turns an adjacency matrix A into L = D − A, in place. A's diagonal is taken as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AdjacencyToLaplacian(Matrix graph)
    {
        for (var i = 0; i < graph.Rows; i++)
        {
            graph[i, i] = 0;
            var degree = 0.0;
            foreach (ref var weight in graph[i])
            {
                degree += weight;
                weight = -weight;
            }

            graph[i, i] = degree;
        }
    }
}

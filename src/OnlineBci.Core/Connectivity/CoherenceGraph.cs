using System.Runtime.CompilerServices;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Connectivity;

/// <summary>The graph of a window: a node for each channel, and their coherence as the weight of each link.</summary>
internal sealed class CoherenceGraph(WelchCoherence coherence)
{
    private readonly Matrix _graph = new(coherence.Channels, coherence.Channels);

    /// <summary>The combinatorial Laplacian for a window of samples × channels. It is valid until the next.</summary>
    public Matrix LaplacianOf(Matrix window)
    {
        coherence.Compute(window, _graph);
        AdjacencyToLaplacian(_graph);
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

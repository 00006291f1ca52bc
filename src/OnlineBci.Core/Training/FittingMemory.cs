using OnlineBci.Core.Epochs;

namespace OnlineBci.Core.Training;

/// <summary>Left to itself, the collector would let the features of several steps pile up, and a long calibration's memory grow.</summary>
internal static class FittingMemory
{
    // From this many windows × channels on, a step's features are a large part of the memory.
    private const int LargeSet = 100_000;

    /// <summary>Frees what the finished steps of a large calibration have left. It takes a few milliseconds.</summary>
    public static void Reclaim(TrainingSet data)
    {
        if (data.Windows.Length * data.Montage.Channels.Length >= LargeSet)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: false);
        }
    }
}

namespace OnlineBci.Recordings.Eeglab;

/// <summary>An array of samples on disk.</summary>
/// <param name="Path">The file that holds it.</param>
/// <param name="Shape">Its declared size: channels, samples and perhaps epochs.</param>
/// <param name="Values">How many values are really there.</param>
/// <param name="Start">Begins at the first sample of the opened file.</param>
internal sealed record StoredSamples(string Path, long[] Shape, long Values, Func<RecordingFile, SampleSource> Start)
{
    public SampleSource Open(string fullPath)
    {
        var file = RecordingFile.Open(fullPath);
        try
        {
            var source = Start(file);
            return source with { Resources = [.. source.Resources, file] };
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}

/// <summary>One pass over the samples, with what it has to close.</summary>
internal sealed record SampleSource(NextSamples Next, params IDisposable[] Resources) : IDisposable
{
    public void Dispose() => Array.ForEach(Resources, resource => resource.Dispose());
}

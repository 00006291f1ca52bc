namespace OnlineBci.Sessions.Pipeline;

/// <summary>Logs what the Decoder makes of a signal, each finding once.</summary>
internal sealed class SignalRemarks(ILogger log)
{
    // A loose electrode comes and goes, and must not fill the log.
    private readonly HashSet<string> _repaired = [];
    private Decoder? _decoder;
    private string _leftOut = "";
    private double _scale = 1;

    public void OnChannels(Decoder decoder)
    {
        var leftOut = decoder == _decoder ? _leftOut : string.Join(", ", decoder.UnusedChannels);
        if (leftOut != _leftOut && leftOut.Length > 0)
        {
            log.LeftOut(leftOut);
        }

        _decoder = decoder;
        _leftOut = leftOut;
    }

    public void OnWindow(Decoder decoder, Decision decision)
    {
        if (decision.IsDecided && decoder.UnitScale != _scale)
        {
            log.ScaleGuessed(_scale = decoder.UnitScale, decision.Time);
        }

        if (decision.Quality == Quality.Repaired && !_repaired.IsSupersetOf(decoder.RepairedChannels))
        {
            _repaired.UnionWith(decoder.RepairedChannels);
            log.Repairing(string.Join(", ", decoder.RepairedChannels));
        }
    }
}

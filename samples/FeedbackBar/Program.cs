// A bar in the terminal that grows with imagery. Beside `online-bci demo --seconds 0`, run:
//     dotnet run --project samples/FeedbackBar [STREAM]
using OnlineBci.Lsl;

const int DecisionChannel = 0, ProbabilityChannel = 1, QualityChannel = 5;
const int LowestUndecidedQuality = 2;
const int BarLength = 40;
var name = args is [var given, ..] ? given : "OnlineBci";
var patience = TimeSpan.FromSeconds(10);

// LslScope.Link would also find a service on another computer of the lab.
using var lsl = LslBackend.Create(BackendKind.Auto, LslScope.Machine);
if (lsl.Resolve(StreamQuery.Equal("name", name), minimum: 1, patience) is not [var stream, ..])
{
    Console.Error.WriteLine($"There is no stream '{name}' on this computer. Start `online-bci demo --seconds 0` first.");
    return 1;
}

try
{
    using var inlet = lsl.Connect(stream, patience);
    var row = new float[stream.ChannelCount];
    var stamp = new double[1];
    while (inlet.Pull<float>(row, stamp, patience) == 1)
    {
        // A decision of 0 means rest only if the quality allowed a decision.
        var state = row[QualityChannel] >= LowestUndecidedQuality ? "no decision" : row[DecisionChannel] == 1 ? "imagery" : "rest";
        var bar = new string('#', (int)Math.Round(row[ProbabilityChannel] * BarLength));
        Console.Write($"\r[{bar,-BarLength}] {row[ProbabilityChannel]:F2} {state,-11}");
    }

    Console.WriteLine("\nThe service has gone silent.");
}
catch (LslException e)
{
    Console.WriteLine($"\n{e.Message}");
}

return 0;

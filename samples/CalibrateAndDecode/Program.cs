// Fits a model on one recording and decodes another, with the libraries alone:
//     online-bci simulate --out run1.xdf --seconds 240 --seed 1
//     online-bci simulate --out run2.xdf --seconds 30 --seed 2
//     dotnet run --project samples/CalibrateAndDecode run1.xdf run2.xdf model.json
using OnlineBci.Core;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Training;
using OnlineBci.Recordings;
using OnlineBci.Recordings.Files;

if (args is not [var calibrationFile, var sessionFile, var modelFile])
{
    Console.Error.WriteLine("Give a recording with the cues mi and rest, a recording to decode, and a name for the model.");
    return 2;
}

try
{
    var cues = new Paradigm(Imagery: ["mi"], Rest: ["rest"]);
    var model = Calibrator.Calibrate([Recording.Open(calibrationFile).AsRun()], cues).Model;
    Console.Error.WriteLine($"The held-out AUC is {model.HeldOut.Auc:F2}: {model.HeldOut.Verdict}.");
    ModelFile.Save(modelFile, model);

    var eeg = Recording.Open(sessionFile).Eeg();
    var decoder = new Decoder(ModelFile.Load(modelFile), eeg.Layout);
    foreach (var block in eeg.Read())
    {
        if (block.AfterGap)
        {
            decoder.Reset();
        }

        // A block holds all channels of its first sample, then of its second. Blocks of any size give the same decisions.
        foreach (var decision in decoder.Decode(block.Values.Span))
        {
            var state = !decision.IsDecided ? "no decision" : decision.Imagery ? "imagery" : "rest";
            Console.WriteLine($"{decision.Time:F1} s  {decision.Probability:F2}  {state}");
        }
    }

    return 0;
}
catch (InputException e)
{
    Console.Error.WriteLine(e.Message);
    return 2;
}

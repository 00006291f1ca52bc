using OnlineBci.Lsl;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Tests.Field;

public sealed class ModelSwapTests(SimulatedPerson person) : FieldTests(person)
{
    private const int Before = 10;

    [Theory]
    [OnBothBackends]
    public void Replacing_the_model_file_swaps_the_model_between_two_windows(BackendKind backend)
    {
        var next = ModelFile.Load(Person.OtherModel);

        var live = DecideAcross(backend, path => ModelFile.Save(path, next), "Swapped the model");

        var swap = live.FindIndex(row => row.J == (float)next.J);
        Assert.InRange(swap, WindowsIn(Before), WindowsIn(Before + 2));
        AssertSame(Person.Decoded.Take(swap), live[..swap]);
        Assert.All(live[swap..], row => Assert.Equal((0, (float)next.J), (row.Quality, row.J)));
        Assert.All(live.Zip(live.Skip(1)), pair => Assert.Equal(0.5, pair.Second.Time - pair.First.Time, 0.1));

        // By the end, the new model has forgotten that it started late.
        Assert.Equal(Person.OtherDecoded[^1].WindowLlr, live[^1].WindowLlr, 0.05);
    }

    [Theory]
    [OnBothBackends]
    public void A_bad_model_file_leaves_the_old_model_in_use(BackendKind backend) =>
        AssertSame(Person.Decoded, DecideAcross(backend, path => File.WriteAllText(path, File.ReadAllText(path)[..1000]), "damaged"));

    private List<DecisionRow> DecideAcross(BackendKind backend, Action<string> replace, string logged)
    {
        using var folder = new TempFolder();
        var path = folder.File("model.json");
        File.Copy(Person.Model, path);
        using var amplifier = new FakeAmplifier(backend, Clean);
        using var service = new HostedService(backend, amplifier.Name, path);
        amplifier.Send(Clean.Between(0, Before));
        List<DecisionRow> live = [.. service.Reader.Windows().Take(WindowsIn(Before))];

        replace(path);
        service.WaitForLog(logged);
        amplifier.Send(Clean.Between(Before, Clean.Seconds));

        live.AddRange(service.Reader.Windows().Take(Person.Decoded.Count - live.Count));
        return live;
    }
}

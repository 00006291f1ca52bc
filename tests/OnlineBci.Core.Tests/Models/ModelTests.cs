using System.Text;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Simulation;
using Decoder = OnlineBci.Core.Detection.Decoder;

namespace OnlineBci.Core.Tests.Models;

public sealed class ModelTests
{
    private static readonly string Json = Encoding.UTF8.GetString(TestModels.Small.ToJson());

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    public void A_saved_model_gives_the_same_decisions(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(Decode(TestModels.Small), Decode(Model.Parse([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Json)])));
    }

    [Fact]
    public void A_comment_and_a_trailing_comma_from_an_editor_change_nothing() =>
        Assert.Equal(Decode(TestModels.Small), Decode(Model.Parse(Encoding.UTF8.GetBytes($"// left booth\n{Json[..^1]},}}"))));

    [Theory]
    [InlineData("\"version\":2", "\"version\":99", "Update OnlineBci")]
    [InlineData("onlinebci-model", "other", "not an OnlineBci model")]
    [InlineData("\"weights\":[", "\"weights\":[1,", "do not fit 8 channels")]
    [InlineData("\"filters\":[[", "\"filters\":[[1,", "do not fit 8 channels")]
    [InlineData("\"hopSeconds\":0.5", "\"hopSeconds\":0", "setting is impossible")]
    [InlineData("\"montage\":", "\"other\":", "damaged")]
    public void A_damaged_model_is_refused_with_the_cause(string part, string damage, string cause)
    {
        Assert.Contains(part, Json);
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Model.Parse(Encoding.UTF8.GetBytes(Json.Replace(part, damage)))).Message);
    }

    private static IReadOnlyList<Decision> Decode(Model model)
    {
        var run = SimulatedRuns.Record(new EegSimulator(8, seed: 5), seed: 5, seconds: 5);
        return new Decoder(model, run.Layout).Decode(run.Read().Single().Values.Span);
    }
}

using System.Text;
using System.Text.Json.Nodes;
using OnlineBci.Core.Models;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Tests.Preprocessing;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Models;

public sealed class ModelFuzzTests
{
    private const int Cases = 600;

    private static readonly string[] Replacements =
    [
        "null", "0", "-1", "1", "2", "10", "0.0625", "0.008", "100", "256",
        "1e-320", "1e30", "1e308", "-1e308", "1e999", "2147483647", "-2147483648",
        "true", "\"\"", "\"NaN\"", "\"#1\"", "\"linear\"", "\"quadratic\"", "[]", "[[]]", "[null]", "{}",
    ];

    // One channel is flat, so that the numbers behind repair are used too.
    private static readonly Take Signal = Take.Of(2.5, 4).With((value, channel, time) => channel == 1 && time > 1.6 ? 0 : value);

    private static readonly byte[][] Originals = [Fit(new()), Fit(new() { Detector = DetectorKind.Paper, Ica = true })];

    [Fact]
    public void Mutated_bytes_give_a_clean_error_or_finite_decisions() => Fuzz((file, random) =>
    {
        var (at, length) = (random.Next(file.Length - 40), random.Next(1, 40));
        return random.Next(4) switch
        {
            0 => file[..at],
            1 => [.. file[..at], .. file[(at + length)..]],
            2 => [.. file[..(at + length)], .. file[at..]],
            _ => [.. file[..at], (byte)random.Next(256), .. file[(at + 1)..]],
        };
    });

    [Fact]
    public void Mutated_values_give_a_clean_error_or_finite_decisions() => Fuzz((file, random) =>
    {
        // Walking down from the root reaches a setting as often as one of the many weights.
        var root = JsonNode.Parse(file)!;
        var node = root;
        do
        {
            JsonNode[] children =
                [.. (node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? []).OfType<JsonNode>()];
            node = children.Length > 0 ? children[random.Next(children.Length)] : node;
        }
        while (node is not JsonValue && random.Next(8) > 0);

        node.ReplaceWith("mutation");
        return Encoding.UTF8.GetBytes(root.ToJsonString().Replace("\"mutation\"", Replacements[random.Next(Replacements.Length)]));
    });

    private static byte[] Fit(DecoderSettings settings) =>
        Calibrator.Fit(Calibrator.Prepare([Take.Of(120, 4).AsRun()], SimulatedRuns.Cues, settings)).Model.ToJson();

    private static void Fuzz(Func<byte[], Random, byte[]> mutate)
    {
        var accepted = 0;
        for (var seed = 0; seed < Cases; seed++)
        {
            var (file, before) = (mutate(Originals[seed % 2], new Random(seed)), GC.GetAllocatedBytesForCurrentThread());
            var failure = Record.Exception(() => Assert.All(Signal.Decode(Model.Parse(file)), decision =>
                Assert.True(
                    float.IsFinite((float)(decision.Probability + decision.Llr + decision.WindowLlr + decision.GraphLlr + decision.J)))));
            Assert.True(failure is null or InputException, $"Seed {seed}: {failure}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 << 20);
            accepted += failure is null ? 1 : 0;
        }

        Assert.InRange(accepted, Cases / 20, Cases - (Cases / 20));
    }
}

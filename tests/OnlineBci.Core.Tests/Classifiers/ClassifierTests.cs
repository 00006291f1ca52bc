using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using static OnlineBci.Core.Tests.Expected.ExpectedValues;

namespace OnlineBci.Core.Tests.Classifiers;

public class ClassifierTests
{
    private readonly Qda _rule =
        Qda.Between(Vector("gaussians.m0"), Table("gaussians.k0").ToMathNet(), Vector("gaussians.m1"), Table("gaussians.k1").ToMathNet());

    [Fact]
    public void The_transform_agrees_with_the_reference_up_to_the_sign_of_each_row()
    {
        var expected = Rows("gaussians.t");
        int[] signs = [.. expected.Zip(_rule.Transform, (a, b) => Math.Sign(a[0] * b[0]))];
        Close.Equal(expected.SelectMany(row => row), _rule.Transform.SelectMany((row, n) => row.Select(value => signs[n] * value)));
        Close.Equal(Vector("gaussians.eta"), _rule.Eta.Select((eta, n) => signs[n] * eta));
        Close.Equal(Vector("gaussians.variance"), _rule.Variance);
    }

    [Fact]
    public void The_components_of_J_and_the_scores_agree_with_the_reference()
    {
        Close.Equal(Vector("gaussians.j"), JDivergence.Components(_rule));
        Close.Equal(Vector("gaussians.scores"), JDivergence.Scores(_rule));
        Assert.Equal(JDivergence.Components(_rule).Sum(), JDivergence.Scores(_rule).Sum(), 1e-9);
    }

    [Fact]
    public void The_quadratic_score_is_the_log_ratio_of_the_two_densities() =>
        Close.Equal(Vector("gaussians.llr"), [_rule.Score(Vector("gaussians.point"))]);

    [Fact]
    public void J_is_twice_the_rise_of_the_mean_LLR_from_rest_to_imagery()
    {
        const int Draws = 100_000;
        var normal = new Normal(new Random(1));
        (double Mean, double Variance) LlrIn(int state)
        {
            var mean = CreateVector.Dense(Vector($"gaussians.m{state}"));
            var root = CreateMatrix.DenseOfRowArrays(Rows($"gaussians.k{state}")).Cholesky().Factor;
            return Enumerable.Range(0, Draws)
                .Select(_ => _rule.Score((mean + (root * CreateVector.Random<double>(mean.Count, normal))).ToArray()))
                .MeanVariance();
        }

        var (rest, imagery, j) = (LlrIn(0), LlrIn(1), JDivergence.Components(_rule).Sum());
        var standardError = 2 * Math.Sqrt((rest.Variance + imagery.Variance) / Draws);
        Assert.InRange(standardError, 0, j / 100);
        Assert.Equal(j, 2 * (imagery.Mean - rest.Mean), 4 * standardError);
    }

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(3, 1, 18)]
    [InlineData(0, 4, 2.25)]
    [InlineData(2, 4, 7.25)]
    public void One_component_of_J_has_its_closed_form(double eta, double variance, double j) =>
        Assert.Equal(j, JDivergence.OfComponent(eta, variance), 1e-12);

    [Fact]
    public void Scores_that_are_the_wrong_way_round_have_no_J()
    {
        Assert.True(JDivergence.OfScores([0, 1], [2, 3]) > 0);
        Assert.Equal(0, JDivergence.OfScores([2, 3], [0, 1]));
    }

    [Theory]
    [InlineData("tall", "ledoitWolf", null)]
    [InlineData("wide", "ledoitWolf", null)]
    [InlineData("tall", "fixed", 0.7)]
    [InlineData("wide", "fixed", 0.7)]
    public void The_linear_rule_agrees_with_the_reference(string shape, string result, double? shrinkage)
    {
        var rule = Lda.Fit(Rows($"{shape}.rest"), Rows($"{shape}.imagery"), shrinkage);
        Close.Equal(Vector($"{shape}.{result}"), [.. rule.Weights, rule.Offset]);
    }
}

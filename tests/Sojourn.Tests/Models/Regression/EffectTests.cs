using Sojourn.IO;
using Sojourn.Models.Regression;
using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>What a regression learns of its covariates.</summary>
public class EffectTests
{
    /// <summary>The width of a 95% normal interval, in standard errors.</summary>
    private const double BandWidth = 2 * 1.959964;

    private static readonly ReadOptions WithX = new() { Covariates = ["x"] };

    /// <summary>Expected: survival's coxph, in the reference files.</summary>
    [Theory]
    [InlineData("icu", "age,sex")]
    [InlineData("liver", "treat")]
    public void Effects_agree_with_Cox(string name, string covariates)
    {
        List<Row> cox = Files.Read(Files.Shared($"expected/{name}-cox.csv"));

        List<Row> effects = Tool.Csv("show", Files.Shared($"data/{name}-events.csv"), "--covariates", covariates, "--table", "effects");

        Assert.Equal(cox.Count, effects.Count);
        foreach (Row expected in cox)
        {
            string what = NameOf(expected);
            Row actual = effects.Single(row => NameOf(row) == what);
            Near(expected.Number("log_hazard_ratio"), actual.Number("mean"), 0.5 * expected.Number("se"), what);
            Near(1, (actual.Number("upper") - actual.Number("lower")) / (BandWidth * expected.Number("se")), 0.25, what);
        }

        // R writes a level as "sexM", where Sojourn writes "sex=M".
        static string NameOf(Row row) => $"{row["from"]} to {row["to"]}, {row["covariate"].Replace("=", "")}:";
    }

    /// <summary>Expected: central differences of the evidence itself.</summary>
    [Fact]
    public void The_evidence_has_the_gradient_that_it_claims()
    {
        var options = new ReadOptions { By = "treatment", Covariates = ["age", "sex"] };
        SemiMarkovModel model = SemiMarkovModel.Fit(HistoryReader.FromFile(Files.Example("patients.csv"), options));
        RegressionPosterior ward = ((RegressionModel)model.Model).View.Posteriors[model.States.ToList().IndexOf("ward")];
        foreach (TransitionPosterior transition in ward.Transitions)
        {
            TransitionFit fit = transition.Fit;
            var evidence = new TransitionEvidence<Scalar>(ward.Data, fit.Exit, fit.Prior, fit.Lived, transition.Groups);
            double[] point = [.. fit.Theta.Select((value, d) => value + (0.1 * Math.Cos(d)))];
            double[][] gradients = new double[1][];

            evidence.Evaluate([point], gradients);

            Assert.All(gradients[0], (slope, d) => Near(CentralDifference(evidence, point, d), slope, 1e-4 * (1 + Math.Abs(slope))));
        }
    }

    /// <summary>Expected: the generating distribution, S(t | x) = exp(−(t/10)^1.5 · e^(0.7x)).</summary>
    [Theory]
    [InlineData(-1.0)]
    [InlineData(1.0)]
    public void A_forecast_given_a_value_follows_the_generating_distribution(double given)
    {
        var random = new Random(1);
        SimulatedStay DrawStay(int id)
        {
            double x = (4 * random.NextDouble()) - 2;
            double duration = 10 * Math.Pow(-Math.Log(random.NextDouble()) / Math.Exp(0.7 * x), 1 / 1.5);
            return new SimulatedStay($"{id}", Math.Ceiling(duration), x);
        }

        SemiMarkovModel model = SimulatedStays.Fit(Enumerable.Range(0, 4000).Select(DrawStay), WithX);

        double Expected(double time) => Math.Exp(-Math.Pow(time / 10, 1.5) * Math.Exp(0.7 * given));
        Assert.All(model.Given(("x", given)).Holding(25), row => Near(Expected(row.Time), row.Survival, 0.025));
    }

    /// <summary>Expected: the generator's log ratio of 1, whose standard error is about 0.02.</summary>
    [Fact]
    public void An_effect_is_not_shrunk_where_most_stays_end_in_their_first_step()
    {
        SemiMarkovModel model = SimulatedStays.Fit(SimulatedStays.Exponential(5000, rate: 1), WithX);

        Near(1, model.Effects().Single().Mean, 0.07);
        Assert.Contains(model.Notes, note => note is { IsWarning: true, Code: "coarse-step", Option: "HistoryOptions.Step" });
    }

    private static double CentralDifference(TransitionEvidence<Scalar> evidence, double[] point, int d)
    {
        const double Nudge = 1e-5;
        double[] above = [.. point];
        double[] below = [.. point];
        above[d] += Nudge;
        below[d] -= Nudge;
        double[] values = evidence.Evaluate([above, below]);
        return (values[0] - values[1]) / (2 * Nudge);
    }
}

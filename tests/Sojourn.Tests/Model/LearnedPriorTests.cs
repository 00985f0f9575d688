using MathNet.Numerics;
using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Models.Urns;
using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class LearnedPriorTests
{
    private static readonly int[] TenStays = [4, 5, 6, 7, 8, 9, 10, 11, 13, 15];

    public static TheoryData<string, int[], int[]> OddData =>
        new()
        {
            { "one stay", [5], [] },
            { "only open stays", [], [3, 8, 20] },
            { "only an open stay of no length", [], [0] },
            { "equal stays", [.. Enumerable.Repeat(7, 200)], [] },
            { "stays of one step", [.. Enumerable.Repeat(1, 5000)], [] },
            { "far apart", [1, 1, 200_000], [900_000] },
        };

    [Theory]
    [MemberData(nameof(OddData))]
    public void Odd_data_give_proper_answers(string name, int[] ended, int[] open)
    {
        foreach (ExitModel exits in Enum.GetValues<ExitModel>())
        {
            SemiMarkovModel model = Fit(
                [.. ended.Select(steps => new Stay("a", steps, "b")), .. open.Select(steps => new Stay("a", steps))],
                new FitOptions
                {
                    Allow = [("a", "b"), ("a", "c")],
                    Absorbing = ["b", "c"],
                    Exits = exits,
                }
            );
            Answer<ForecastRow> rows = model.Forecast(Start.From("a", elapsed: 2), 30, new DrawOptions { Draws = 200 });
            Assert.All(rows, row => Assert.True(row.Lower >= 0 && row.Lower <= row.Upper && row.Upper <= 1 && row.Mcse >= 0, name));
            Assert.All(rows.GroupBy(row => row.Time), time => Near(1, time.Sum(row => row.Mean), 1e-12, name));
            Assert.True(double.IsFinite(model.LogMarginalLikelihood), name);
        }
    }

    [Fact]
    public void Equal_stays_are_predicted_to_recur()
    {
        Answer<HoldingRow> rows = Fit(Enumerable.Repeat(new Stay("a", 7, "b"), 200)).Holding();
        Assert.InRange(rows[5].Survival - rows[6].Survival, 0.97, 1);
    }

    [Theory]
    [InlineData(new[] { 4, 5, 6, 7, 8, 9, 10, 11, 13, 15 }, 12)]
    [InlineData(new[] { 1, 1, 1, 1, 1, 1, 9, 9, 9, 9, 9, 9, 30 }, 3)]
    [InlineData(new[] { 70, 160 }, 110)]
    public void Evidence_and_survival_equal_a_plain_grid_integral(int[] ended, int open)
    {
        // The model of docs/methods.md, written again with MathNet's log gamma and summed over a grid of its three parameters.
        int longest = Math.Max(ended.Max(), open),
            at = ended[ended.Length / 2];
        double logMean = Math.Log((ended.Sum() + open) / (double)ended.Length),
            evidence = 0,
            survival = 0;
        const double ScaleStep = 0.1,
            ShapeStep = 0.3,
            KappaStep = 0.45;
        static IEnumerable<double> Grid(double step) =>
            Enumerable.Range(-(int)(4.2 / step), (2 * (int)(4.2 / step)) + 1).Select(i => i * step);
        foreach (
            var (zScale, zShape, zKappa) in from a in Grid(ScaleStep)
                                            from b in Grid(ShapeStep)
                                            from c in Grid(KappaStep)
                                            select (a, b, c)
        )
        {
            double scale = Math.Exp(logMean + (2 * zScale)),
                shape = Math.Exp(0.75 * zShape),
                kappa = Math.Exp(4 + (2 * zKappa));
            double log = -((zScale * zScale) + (zShape * zShape) + (zKappa * zKappa)) / 2,
                outlasts = 1;
            for (int s = 1; s <= longest; s++)
            {
                double white = Math.Max(1e-300, kappa * Math.Exp(Math.Pow((s - 1) / scale, shape) - Math.Pow(s / scale, shape))),
                    black = Math.Max(1e-300, kappa - white);
                int died = ended.Count(steps => steps == s),
                    lived = ended.Count(steps => steps > s) + (open >= s ? 1 : 0);
                log += SpecialFunctions.BetaLn(black + died, white + lived) - SpecialFunctions.BetaLn(black, white);
                outlasts *= s <= at ? (white + lived) / (kappa + died + lived) : 1;
            }

            evidence += Math.Exp(log);
            survival += Math.Exp(log) * outlasts;
        }

        SemiMarkovModel model = Fit([.. ended.Select(steps => new Stay("a", steps, "b")), new Stay("a", open)]);
        double cell = ScaleStep * ShapeStep * KappaStep / Math.Pow(Math.Tau, 1.5);
        Near(Math.Log(evidence * cell), model.LogMarginalLikelihood, 0.03);
        Near(survival / evidence, model.Holding(at, new DrawOptions { Draws = 2 })[^1].Survival, 0.004);
    }

    [Theory]
    [InlineData(false, false, 1)]
    [InlineData(false, false, 2)]
    [InlineData(true, false, 2)]
    [InlineData(false, true, 2)]
    [InlineData(false, false, 2, 40.0)]
    public void The_gradient_equals_differences_of_the_value(bool fixedCentre, bool fixedPrecision, int colours, double? knot = null)
    {
        var risk = new RiskTable(
            [
                .. TenStays.Select(steps => new Tally(
                    new StayKey(0, 0, steps * steps, steps % 3 == 0 ? StayKey.None : 1 + (steps % 2)),
                    2.5
                )),
            ],
            [1, 2]
        );
        var prior = new UrnPrior(
            fixedCentre ? HoldingLaw.Geometric(0.02) : null,
            fixedPrecision ? 3.0 : null,
            colours == 1 ? [1] : [0.3, 0.7],
            60,
            knot
        );
        var evidence = new UrnEvidence<Lanes256>(prior, risk);
        double[] point = [.. prior.Means.Select((mean, d) => mean + (0.1 * d) - 0.25)];
        var gradient = new double[1][];
        evidence.Evaluate([point], gradient);
        for (int d = 0; d < point.Length; d++)
        {
            double[] values = evidence.Evaluate([
                .. new[] { 1e-5, -1e-5 }.Select(nudge => point.Select((x, i) => i == d ? x + nudge : x).ToArray()),
            ]);
            Near((values[0] - values[1]) / 2e-5, gradient[0][d], 1e-5);
        }
    }

    [Fact]
    public void A_new_subjects_age_is_learned_from_as_if_it_were_in_the_data()
    {
        Stay[] stays = [.. TenStays.Select(steps => new Stay("a", steps, "b"))];
        Answer<ForecastRow> added = Fit(stays).Forecast(Start.From("a", elapsed: 60), 3);
        Assert.Equal(Fit([.. stays, new Stay("a", 60) { Subject = "x" }]).Forecast(Start.Subject("x"), 3), added);

        // Hyper-parameters learned without the new stay give a hazard above 0.8.
        Assert.InRange(added.Single(row => row is { Time: 1, State: "b" }).Mean, 0.02, 0.15);
        Assert.Contains(added.Notes, note => note.IsWarning);
    }

    [Fact]
    public void The_centring_law_bends_only_where_the_data_ask_for_it()
    {
        double? Knot(Func<double, double> quantile) =>
            (
                (UrnPosterior)
                    Fit(Enumerable.Range(0, 2000).Select(i => new Stay("a", (int)Math.Ceiling(quantile((i + 0.5) / 2000)), "b"))).Model.Kernel[0]
            )
                .Prior
                .Knot;
        Assert.NotNull(Knot(p => MathNet.Numerics.Distributions.LogNormal.InvCDF(2, 0.8, p)));
        Assert.Null(Knot(p => 12 * Math.Sqrt(-Math.Log(p))));
    }

    [Fact]
    public void A_bent_tail_equals_its_plain_sum()
    {
        WeibullHazard[] hazards = [new(5, 2, -1.4, 80), new(7, 0.8)];
        double Cumulative(double t) =>
            (Math.Pow(t / Math.Exp(5), 2) * Math.Pow((80 + t) / (80 + Math.Exp(5)), -1.4)) + Math.Pow(t / Math.Exp(7), 0.8);
        Near(
            1,
            WeibullTail.MeanRemaining(hazards, 300, new double[2])
                / Enumerable.Range(300, 200_000).Sum(t => Math.Exp(Cumulative(300) - Cumulative(t))),
            1e-7
        );
    }

    [Fact]
    public void What_a_prior_leaves_out_is_learned()
    {
        Stay[] stays = [.. Enumerable.Range(0, 300).Select(i => new Stay("a", 10 + (i % 3), "b"))];
        foreach (
            StatePrior part in new StatePrior[]
            {
                new() { Holding = HoldingLaw.Geometric(0.5) },
                new() { Precision = 2 },
            }
        )
        {
            Answer<HoldingRow> rows = Fit(stays, new FitOptions { Prior = Prior(("a", part)) }).Holding();
            Near(2.0 / 3, rows[9].Survival, 0.05);
        }
    }
}

using Sojourn.IO;
using Sojourn.Validation;

namespace Sojourn.Tests;

/// <summary>The default fit to visits. Unless a test names another origin, the truth behind simulated visits is expected.</summary>
public class PanelFitTests
{
    private static readonly IllnessProcess Process = IllnessProcess.WeibullStays;
    private static readonly HiddenOptions Panel = new() { Panel = true, Allow = Process.Allowed };
    private static readonly VisitRow[] Visits = [.. Process.Visits(300, new Random(1))];

    [Fact]
    public void Effects_are_recovered()
    {
        SemiMarkovModel model = Fit(Visits, new() { Covariates = ["x"], By = "z" });

        Assert.All(model.Effects(), row =>
        {
            TrueTransition truth = Process.Transitions.Single(one => one.From == row.From && one.To == row.To);
            AssertWithinThreeErrors(row.Covariate == "x" ? truth.X : truth.Z, row.Mean, row.Lower, row.Upper);
        });
        Assert.True(model.Effects().Single(row => row is { From: "well", Covariate: "x" }).Lower > 0.2);
    }

    /// <summary>Expected: msm 1.7's log hazard ratios and standard errors, with covariates = ~ sex + dage and deathexact = 4.</summary>
    [Fact]
    public void Transplant_effects_are_near_those_of_msm()
    {
        (string From, string To, double Sex, double SexError, double Age, double AgeError)[] msm =
        [
            ("1", "2", -0.5376, 0.2675, 0.01831, 0.00620),
            ("1", "4", 0.1891, 0.3138, 0.03580, 0.00961),
            ("2", "1", 0.2320, 0.4997, -0.00394, 0.01355),
            ("2", "3", 0.1074, 0.3784, -0.01456, 0.00942),
            ("2", "4", -1.2618, 2.5876, -0.06030, 0.04710),
            ("3", "2", 0.1592, 1.0860, -0.00733, 0.02499),
            ("3", "4", 0.9005, 0.3685, -0.01296, 0.01206),
        ];
        var options = new HiddenOptions
        {
            Panel = true,
            Exact = ["4"],
            Allow = [.. msm.Select(row => (row.From, row.To))],
        };

        SemiMarkovModel model = ModelFile.Fit([Files.Shared("data/transplant-panel.csv")], new() { Covariates = ["sex", "dage"] }, options);

        Assert.DoesNotContain(model.Notes, note => note.Code == "convergence");
        foreach ((var expected, EffectRow[] own) in msm.Zip(model.Effects().Chunk(2)))
        {
            Assert.Equal(expected.Sex, own[0].Mean, 1.5 * expected.SexError);
            Assert.Equal(expected.Age, own[1].Mean, 1.5 * expected.AgeError);
        }
    }

    /// <summary>Expected: the same subjects' forecast from the Gibbs sampler, within the 2 points that the two priors allow.</summary>
    [Fact]
    public void Occupancy_is_near_that_of_the_sampler()
    {
        Series series = SeriesReader.FromRows(Visits);
        var sampled = SemiMarkovModel.FitHidden(series, Panel with { Sweeps = 450, Chains = 2, Exits = ExitModel.ByDuration });

        IEnumerable<(ForecastRow Own, ForecastRow Other)> rows = SemiMarkovModel
            .FitHidden(series, Panel)
            .Forecast(horizon: 48)
            .Zip(sampled.Forecast(horizon: 48));

        Assert.All(rows.Where(row => row.Own.Time % 12 == 0), row => Assert.Equal(row.Other.Mean, row.Own.Mean, 0.02));
    }

    /// <summary>Expected: the fit to two copies of each subject.</summary>
    [Fact]
    public void A_weight_of_two_counts_a_subject_twice()
    {
        VisitRow[] few = Array.FindAll(Visits, visit => visit.Id < 40);
        SemiMarkovModel weighted = Fit([.. few.Select(visit => visit with { W = 2 })], new() { Weight = "w" });
        SemiMarkovModel copied = Fit([.. few, .. few.Select(visit => visit with { Id = visit.Id + 40 })], new());

        Assert.All(weighted.Forecast(horizon: 20).Zip(copied.Forecast(horizon: 20)), rows =>
            Assert.Equal(rows.Second.Upper, rows.First.Upper, 1e-4)
        );
        Assert.All(weighted.Census(3).Zip(copied.Census(3)), rows => Assert.Equal(rows.Second.Upper, rows.First.Upper, 1.0));
    }

    [Fact]
    public void A_varying_covariate_acts_after_its_visit()
    {
        SemiMarkovModel model = Fit(Failures((x, _) => 0.02 * Math.Exp(x)), new() { Varying = ["x"] }, new() { Panel = true });

        EffectRow effect = Assert.Single(model.Effects());
        AssertWithinThreeErrors(1, effect.Mean, effect.Lower, effect.Upper);
        Assert.True(effect.Lower > 0.6);
    }

    [Fact]
    public void A_clock_is_told_from_the_time_in_state()
    {
        VisitRow[] visits = Failures((_, clock) => 0.01 * Math.Exp(clock / 30.0), repairHazard: 0.1);

        SemiMarkovModel model = Fit(visits, new(), new() { Panel = true, Context = ContextTerms.Clock });

        // The truth rises by 1 in 30 steps. A rung is 3 steps wide.
        ContextRow[] clock = [.. model.ContextEffects().Where(row => row.From == "up")];
        Assert.Equal(1, clock[15].Mean - clock[5].Mean, 0.35);
        Assert.Equal(model.Census(5).Where(row => row.Time == 0).Sum(row => row.Mean), model.Data.SubjectCount, 1e-9);
    }

    [Fact]
    public void Misreading_is_recovered()
    {
        var random = new Random(2);
        VisitRow Misread(VisitRow visit) => visit.State == "ill" && random.NextDouble() < 0.15 ? visit with { State = "well" } : visit;
        VisitRow[] visits = [.. Process.Visits(300, new Random(1), minGap: 2, maxGap: 4).Select(Misread)];

        SemiMarkovModel model = Fit(visits, new(), Panel with { Emission = Emission.Categorical });

        EmissionRow missed = model.Emissions().Single(row => row is { State: "ill", Parameter: "state=well" });
        AssertWithinThreeErrors(0.15, missed.Mean, missed.Lower, missed.Upper);
        Assert.True(missed.Lower > 0.08);
    }

    [Fact]
    public void Only_a_shape_that_the_visits_cannot_tell_brings_a_warning()
    {
        VisitRow[] sparse = [.. IllnessProcess.Markov.Visits(25, new Random(1), minGap: 30, maxGap: 30)];

        Assert.Contains(Fit(sparse, new()).Notes, note => note is { Code: "unknown-shape", IsWarning: true });
        Assert.DoesNotContain(Fit(Visits, new()).Notes, note => note.Code == "unknown-shape");
    }

    [Fact]
    public void The_check_prefers_the_model_to_a_Markov_chain_where_stays_are_Weibull()
    {
        CheckResult check = Fit(Visits, new() { Covariates = ["x"] }).Check();

        CheckRow excess = check.Scores.Single(row => row is { Model: "markov", Metric: "loss_difference" });
        Assert.True(excess.Value > 2 * excess.Se);
    }

    [Fact]
    public void The_check_finds_a_missing_clock()
    {
        VisitRow[] visits = Failures((_, clock) => 0.01 * Math.Exp(clock / 20.0), repairHazard: 0.1);

        CheckResult check = Fit(visits, new(), new() { Panel = true }).Check();

        Assert.Contains(check.Verdicts, verdict => verdict.IsConcern && verdict.Text.Contains("Clock"));
    }

    [Fact]
    public void The_fit_does_not_depend_on_the_threads() =>
        Assert.Equal(Fit(Visits, new(), Panel with { Threads = 1 }).Forecast(horizon: 9), Fit(Visits, new()).Forecast(horizon: 9));

    private static SemiMarkovModel Fit(VisitRow[] visits, ReadOptions reading, HiddenOptions options = null) =>
        SemiMarkovModel.FitHidden(SeriesReader.FromRows(visits, reading), options ?? Panel);

    private static void AssertWithinThreeErrors(double truth, double mean, double lower, double upper) =>
        Assert.Equal(truth, mean, 3 * (upper - lower) / 3.92);

    /// <summary>Machines that are seen every five steps, when x takes a new value. They fail by x and the step.</summary>
    private static VisitRow[] Failures(Func<double, int, double> intensity, double repairHazard = 0)
    {
        var random = new Random(1);
        List<VisitRow> visits = [];
        for (int id = 0; id < 300; id++)
        {
            bool isUp = true;
            for (int step = 0; step <= 60; step++)
            {
                if (step > 0 && random.NextDouble() < (isUp ? 1 - Math.Exp(-intensity(visits[^1].X, step)) : repairHazard))
                {
                    isUp = !isUp;
                }

                if (step % 5 == 0)
                {
                    visits.Add(new VisitRow(id, step, isUp ? "up" : "down", X: random.Next(-1, 2), Z: 0, W: 0));
                }
            }
        }

        return [.. visits];
    }
}

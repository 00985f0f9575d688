using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>
/// Age replacement, whose cost is (c_f·F(a) + c_p·R(a)) / ∫₀ᵃ R(t) dt. In whole steps the integral is the sum of R(0) to R(a − 1).
/// </summary>
public class PolicyTests
{
    private const double Scale = 100;
    private const double Shape = 2.5;
    private const int Never = 1000;

    private static readonly HoldingLaw Life = HoldingLaw.DiscreteWeibull(Math.Exp(-Math.Pow(Scale, -Shape)), Shape);

    [Fact]
    public void A_known_Weibull_life_has_the_textbook_cost()
    {
        var model = SemiMarkovModel.FromProcess(new KnownProcess([new Move("up", "failed", 1, Life)]));

        Answer<PolicyRow> rows = model.Policy(new PolicyOptions("up", "up", Costs(planned: "up")));

        Assert.All(rows, row => Near(Textbook(row.Age), row.Mean, 1e-9));
        Assert.Equal(double.PositiveInfinity, rows[^1].Age);
        Assert.Equal(rows.MinBy(row => Textbook(row.Age)), rows.Single(row => row.ProbabilityBest == 1));
    }

    /// <summary>Expected: a repair of mean 4 steps at 100 each adds 400·F(a) to a cycle's cost, and 4·F(a) to its length.</summary>
    [Fact]
    public void Repairs_add_their_time_and_their_cost_to_the_cycle()
    {
        var process = new KnownProcess([new Move("up", "failed", 1, Life), new Move("failed", "up", 1, HoldingLaw.Geometric(0.25))]);
        Values costs = Costs(planned: "up") with { PerTime = new Dictionary<string, double> { ["failed"] = 100 } };

        PolicyRow row = SemiMarkovModel.FromProcess(process).Policy(new PolicyOptions("up", "up", costs) { Ages = [60] })[0];

        double failing = 1 - Survival(60);
        Near(((5400 * failing) + (500 * Survival(60))) / (Enumerable.Range(0, 60).Sum(Survival) + (4 * failing)), row.Mean, 1e-9);
    }

    [Fact]
    public void Planned_moves_in_the_data_are_censoring_and_bring_a_warning()
    {
        var random = new Random(1);
        IEnumerable<int> lives = Enumerable.Range(0, 2000).Select(_ => (int)Math.Ceiling(Weibull.Sample(random, Shape, Scale)));
        SemiMarkovModel model = Fit(lives.Select(life => life <= 70 ? new Stay("up", life, "failed") : new Stay("up", 70, "replaced")));
        var policy = new PolicyOptions("up", "replaced", Costs(planned: "replaced")) { Ages = [30, 60, 90] };

        Answer<PolicyRow> rows = model.Policy(policy, new DrawOptions { Level = 0.999, Draws = 1000 });

        Assert.All(rows, row => Assert.InRange(Textbook(row.Age), row.Lower, row.Upper));
        Near(1, rows.Sum(row => row.ProbabilityBest), 1e-9);
        Assert.Contains(rows.Notes, note => note.IsWarning && note.Text.Contains("beyond 70", StringComparison.Ordinal));
    }

    [Fact]
    public void Naming_the_failure_as_the_move_is_refused()
    {
        var model = SemiMarkovModel.FromProcess(new KnownProcess([new Move("up", "failed", 1, Life)]));
        var error = Assert.Throws<SojournException>(() => model.Policy(new PolicyOptions("up", "failed", Costs(planned: "up"))));
        Assert.Contains("nothing to prevent", error.Message);
    }

    /// <summary>Expected: the powers of the chain, whole for the availability, and without its failed state for the reliability.</summary>
    [Fact]
    public void A_planned_stop_is_downtime_but_no_failure()
    {
        Matrix<double> chain = MarkovChains.FromRows([0.85, 0.1, 0.05], [0.5, 0.5, 0], [0.2, 0, 0.8]);

        Answer<QuantityRow> rows = MarkovChains.AsModel(chain).ReliabilityWithPlannedStops(["0"], ["1"], Start.From("0"), horizon: 9);

        Near(chain.Power(9)[0, 0], rows.Last(row => row.Quantity == "availability").Mean.Value, 1e-12);
        Near(chain.SubMatrix(0, 2, 0, 2).Power(9).Row(0).Sum(), rows.Last(row => row.Quantity == "reliability").Mean.Value, 1e-12);
    }

    private static double Survival(int age) => Math.Exp(-Math.Pow(age / Scale, Shape));

    private static double Textbook(double age)
    {
        int steps = (int)Math.Min(age, Never);
        return ((5000 * (1 - Survival(steps))) + (500 * Survival(steps))) / Enumerable.Range(0, steps).Sum(Survival);
    }

    private static Values Costs(string planned) =>
        new() { PerMove = new Dictionary<(string, string), double> { [("up", "failed")] = 5000, [("up", planned)] = 500 } };
}

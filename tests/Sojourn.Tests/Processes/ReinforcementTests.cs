using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The other rules of reinforcement that the paper's Section 8 proposes.</summary>
public class ReinforcementTests
{
    /// <summary>Adding r balls for each one drawn is the same as adding one to urns that start with 1/r times as many.</summary>
    private const double Balls = 2.5;

    private static readonly Reinforcement<int> FixedRule = Reinforcement.Fixed<int>(Balls);

    [Fact]
    public void A_fixed_reinforcement_r_walks_as_the_papers_rule_does_with_masses_over_r()
    {
        RenewalPath<int> expected = new UrnWalk<int>(RingPrior(1 / Balls), seed: 5).Walk(0, 200);

        Assert.Equal(expected.Steps, WalkWithFixedRule().Steps);
    }

    [Fact]
    public void A_fixed_reinforcement_r_has_the_likelihood_of_the_papers_rule_with_masses_over_r()
    {
        RenewalPath<int> path = WalkWithFixedRule();

        double logProbability = new UrnWalk<int>(RingPrior(1), rule: FixedRule).Observe(path);

        Near(RingPrior(1 / Balls).Update(path.Steps).LogMarginalLikelihood, logProbability, 1e-10);
        Assert.True(Math.Abs(RingPrior(1).Update(path.Steps).LogMarginalLikelihood - logProbability) > 0.1);
    }

    [Fact]
    public void A_rule_can_add_to_the_urns_of_neighbouring_steps() =>
        Assert.Equal([0.25, 1, 0.25], BlackBallsAdded(Reinforcement.Neighbours<string>(0.25), "up"));

    [Fact]
    public void A_rule_can_add_to_the_urns_of_another_state()
    {
        Reinforcement<string> alsoToDown = (ball, _) => [(ball, 1), (ball with { State = "down" }, 0.5)];

        Assert.Equal([0, 0.5, 0], BlackBallsAdded(alsoToDown, "down"));
    }

    [Fact]
    public void A_rule_can_add_the_other_colour()
    {
        Reinforcement<string> opposite = (ball, _) => ball is StayBall<string> stay ? [(stay with { IsBlack = !stay.IsBlack }, 1)] : [];

        Assert.Equal([1, 0, 0], BlackBallsAdded(opposite, "up"));
    }

    [Fact]
    public void A_rule_can_add_a_random_amount()
    {
        Reinforcement<string> fiveToSix = Reinforcement.Random<string>(random => 5 + random.NextDouble());

        Assert.InRange(BlackBallsAdded(fiveToSix, "up")[1], 5, 6);
    }

    [Fact]
    public void A_negative_amount_is_refused() =>
        Assert.Throws<SojournException>(() => BlackBallsAdded(Reinforcement.Fixed<string>(-1), "up"));

    /// <summary>Three states on a ring, with all masses and precisions in proportion to a scale.</summary>
    private static SemiMarkovBetaStacy<int> RingPrior(double scale) =>
        new(state =>
        {
            var masses = new Dictionary<int, double> { [(state + 1) % 3] = scale, [(state + 2) % 3] = 3 * scale };
            return (new DirichletProcess<int>(masses), new BetaStacyProcess(HoldingLaw.DiscreteWeibull(0.6, 1.2), 2 * scale));
        });

    private static RenewalPath<int> WalkWithFixedRule() => new UrnWalk<int>(RingPrior(1), seed: 5, FixedRule).Walk(0, 200);

    /// <summary>What a state's first three urns gain from one stay in "up", which draws a white ball and then a black one.</summary>
    private static double[] BlackBallsAdded(Reinforcement<string> rule, string state)
    {
        SemiMarkovBetaStacy<string> prior = SemiMarkovModel.FromPrior(TinyPrior).Conjugate();
        var walk = new UrnWalk<string>(prior, rule: rule);
        walk.Observe(RenewalPath.FromStays(["up", "degraded"], [2]));

        double AddedAt(int step) => Math.Round(walk.StayUrns(state).Black(step) - prior.Holding(state).Black(step), 12);
        return [AddedAt(1), AddedAt(2), AddedAt(3)];
    }
}

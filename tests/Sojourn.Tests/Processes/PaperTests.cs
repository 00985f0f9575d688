using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The paper's own examples, which give the expected values.</summary>
public class PaperTests
{
    private static readonly int[] States = [1, 2, 3];

    /// <summary>The path of Examples 2.2 and 4.1.</summary>
    private static readonly int[] ExampleSteps = [1, 1, 2, 3, 3, 3];

    private static readonly RenewalPath<int> Figure1Path = RenewalPath.FromStays([1, 3, 2], [3, 2]);

    private static readonly Ball<int>[] Figure1Balls =
    [
        new StayBall<int>(1, Step: 1, IsBlack: false),
        new StayBall<int>(1, Step: 2, IsBlack: false),
        new StayBall<int>(1, Step: 3, IsBlack: true),
        new ExitBall<int>(1, Next: 3),
        new StayBall<int>(3, Step: 1, IsBlack: false),
        new StayBall<int>(3, Step: 2, IsBlack: true),
        new ExitBall<int>(3, Next: 2),
    ];

    /// <summary>A prior under which every urn starts with two equally likely colours.</summary>
    private static readonly SemiMarkovBetaStacy<int> FairUrns = new(state =>
    {
        Dictionary<int, double> exits = States.Where(next => next != state).ToDictionary(next => next, _ => 1.0);
        return (new DirichletProcess<int>(exits), new BetaStacyProcess(HoldingLaw.Geometric(0.5), precision: 8));
    });

    [Fact]
    public void Example_2_2_turns_a_path_into_its_stays()
    {
        RenewalPath<int> path = RenewalPath.FromSteps(ExampleSteps);

        Assert.Equal([1, 2, 3], path.States);
        Assert.Equal([2, 1], path.Lengths);
        Assert.Equal([0, 2, 3], path.JumpTimes);
        Assert.Equal([0, 0, 1, 2, 2, 2], Enumerable.Range(0, 6).Select(path.JumpsBy));
        Assert.Equal([0, 1, 0, 0, 1, 2], Enumerable.Range(0, 6).Select(path.ElapsedAt));
    }

    [Fact]
    public void Example_2_2_turns_stays_back_into_their_path() =>
        Assert.Equal(ExampleSteps, RenewalPath.FromStays([1, 2, 3], [2, 1], elapsed: 2).Steps);

    [Fact]
    public void Example_4_1_adds_a_black_ball_where_each_stay_ended()
    {
        static double Black(BetaStacyProcess process, int step) => process.Black(step);

        Assert.Equal([0, 1, 0], BallsAddedByExample(state: 1, Black));
        Assert.Equal([1, 0, 0], BallsAddedByExample(state: 2, Black));
        Assert.Equal([0, 0, 0], BallsAddedByExample(state: 3, Black));
    }

    [Fact]
    public void Example_4_1_adds_white_balls_for_the_censored_stay() =>
        Assert.Equal([1, 1, 0], BallsAddedByExample(state: 3, (process, step) => process.White(step)));

    [Fact]
    public void Example_4_1_adds_one_to_the_mass_of_each_transition()
    {
        SemiMarkovBetaStacy<int> posterior = FairUrns.Update(ExampleSteps);

        // Each exit had a mass of 1. The path goes from 1 to 2 and from 2 to 3, and never leaves 3.
        Assert.Equal(2, posterior.Next(1).Mass(2));
        Assert.Equal(1, posterior.Next(1).Mass(3));
        Assert.Equal(2, posterior.Next(2).Mass(3));
        Assert.Equal(2, posterior.Next(3).TotalMass);
    }

    [Fact]
    public void The_path_of_Figure_1_draws_these_balls()
    {
        List<Ball<int>> drawn = [];
        IEnumerable<(Ball<int>, double)> RecordAndReinforce(Ball<int> ball, Random _)
        {
            drawn.Add(ball);
            return [(ball, 1)];
        }

        double logProbability = new UrnWalk<int>(FairUrns, rule: RecordAndReinforce).Observe(Figure1Path);

        // Each of the seven draws is the first from its urn, and so has a probability of one half.
        Assert.Equal(Figure1Balls, drawn);
        Near(7 * Math.Log(0.5), logProbability, 1e-14);
    }

    [Fact]
    public void The_path_of_Figure_1_reinforces_the_urns_that_it_visits()
    {
        var walk = new UrnWalk<int>(FairUrns);

        walk.Observe(Figure1Path);

        // The urn of step 3 began with 8·(1/2)³ = 1 black ball, and each exit with one ball.
        Near(1 + 1, walk.StayUrns(1).Black(3), 1e-14);
        Assert.Equal(1 + 1, walk.ExitUrn(3).Balls(2));
    }

    [Fact]
    public void Walks_follow_the_path_of_Figure_1_as_often_as_its_probability_says()
    {
        static bool FollowsFigure1(int seed) => new UrnWalk<int>(FairUrns, seed).Trace(1).Take(7).SequenceEqual(Figure1Balls);

        int followed = Enumerable.Range(0, 12_800).Count(FollowsFigure1);

        // 12,800/2⁷ = 100 are expected, with a standard deviation of about 10.
        Near(100, followed, 40);
    }

    /// <summary>The balls that the example's path adds to a state's urns of steps 1 to 3.</summary>
    private static double[] BallsAddedByExample(int state, Func<BetaStacyProcess, int, double> balls)
    {
        BetaStacyProcess prior = FairUrns.Holding(state);
        BetaStacyProcess posterior = FairUrns.Update(ExampleSteps).Holding(state);
        return [.. Enumerable.Range(1, 3).Select(step => Math.Round(balls(posterior, step) - balls(prior, step), 12))];
    }
}

using MathNet.Numerics.Distributions;
using Sojourn.Models.Hidden;
using Sojourn.Numerics;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class PathFilterTests
{
    /// <summary>Expected: the sum over all 3⁹ paths of the path's probability times the density of the rows.</summary>
    [Theory]
    [InlineData((int)LaneWidth.Scalar, ExitModel.Independent, false)]
    [InlineData((int)LaneWidth.Bits128, ExitModel.ByDuration, false)]
    [InlineData((int)LaneWidth.Bits256, ExitModel.Independent, true)]
    [InlineData((int)LaneWidth.Bits512, ExitModel.ByDuration, true)]
    public void Given_the_distributions_the_filter_equals_the_sum_over_paths(int width, ExitModel exits, bool firstStayUnknown)
    {
        int steps = ThreeHiddenStates.Values.Length;
        Series series = Series.FromValues(ThreeHiddenStates.Values, new() { FirstStayUnknown = firstStayUnknown });
        HiddenProblem problem = HiddenProblem.Of(series, ThreeHiddenStates.Options with { Exits = exits });
        var chain = new StateChain(problem with { Width = (LaneWidth)width }, new Random(1));
        foreach (StayDistribution distribution in chain.Distributions)
        {
            distribution.DrawAges(steps);
        }

        double expected = ThreeHiddenStates
            .AllPaths(ThreeHiddenStates.Count, steps)
            .Sum(path => ProbabilityOf(path, chain.Distributions, firstStayUnknown) * ThreeHiddenStates.Likelihood(path));

        Near(Math.Log(expected), chain.Score(problem.Data, 0).ToArray().Sum(), 1e-11);
    }

    /// <summary>Expected: the generator's states, which alternate every 25 steps, at 98% of the steps or more.</summary>
    [Fact]
    public void A_million_steps_do_not_underflow()
    {
        const int Steps = 1_000_000;
        const double Noise = 0.3;
        static int TrueState(int step) => step / 25 % 2;
        var random = new Random(1);
        Series series = Series.FromValues(Enumerable.Range(0, Steps).Select(step => TrueState(step) + Normal.Sample(random, 0, Noise)));
        var chain = new StateChain(HiddenProblem.Of(series, new() { States = 2, Emission = new KnownEmission(Noise) }), random);

        chain.Sweep();

        List<Segment> path = chain.Paths[0];
        int correctSteps = path.Sum(stay => Enumerable.Range(stay.Start, stay.Steps).Count(step => TrueState(step) == stay.State));
        Assert.Equal(Steps, path.Sum(stay => stay.Steps));
        Assert.InRange(correctSteps, 980_000, Steps);
    }

    /// <summary>A new chain is equally likely to begin in each state.</summary>
    private static double ProbabilityOf(int[] path, StayDistribution[] distributions, bool firstStayUnknown)
    {
        double probability = 1.0 / ThreeHiddenStates.Count;
        StayDistribution stay = distributions[firstStayUnknown ? ThreeHiddenStates.Count + path[0] : path[0]];
        int age = 0;
        foreach ((int from, int to) in path.Zip(path.Skip(1)))
        {
            if (from == to)
            {
                probability *= stay.Survival(age);
                age++;
                continue;
            }

            int exit = Array.IndexOf(stay.Exits, to);
            probability *= stay.Hazard(stay.ChannelOf(exit), age) * stay.Shares[exit];
            stay = distributions[to];
            age = 0;
        }

        return probability;
    }
}

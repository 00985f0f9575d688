using Sojourn.Data;

namespace Sojourn.Tests;

public class SeriesScorerTests
{
    /// <summary>With a rigid prior the hazards are known: 0.3, 0.5 and 0.2, and each state leads only to the next.</summary>
    private static readonly double[] Hazards = [0.3, 0.5, 0.2];

    /// <summary>Expected: the sum over all 3⁹ paths that end in each state and at each age.</summary>
    [Fact]
    public void A_new_series_stands_where_the_sum_over_paths_puts_it()
    {
        SemiMarkovModel model = FitWithKnownHazards();
        double[] firstStates = [.. Enumerable.Range(0, 3).Select(state => 1 + Began(model, state))];
        var expected = new Dictionary<(int State, int Age), double>();
        foreach (int[] path in ThreeHiddenStates.AllPaths(3, ThreeHiddenStates.Values.Length))
        {
            (int, int) end = (path[^1], Enumerable.Reverse(path).TakeWhile(state => state == path[^1]).Count() - 1);
            double prior = firstStates[path[0]] * ProbabilityOf(path);
            expected[end] = expected.GetValueOrDefault(end) + (prior * ThreeHiddenStates.Likelihood(path));
        }

        Position[] positions = model.ForSeries(Series.FromValues(ThreeHiddenStates.Values)).Subjects.Subjects[0].PossiblePositions;

        double total = expected.Values.Sum();
        Assert.Equal(1, positions.Sum(position => position.Weight), 1e-9);
        Assert.All(positions, position => Assert.Equal(expected[(position.State, position.Age)] / total, position.Weight, 1e-5));
    }

    /// <summary>Expected: nine rows leave the hazards in doubt, and so the probability of the present state too.</summary>
    [Fact]
    public void The_present_state_has_a_band_of_its_own()
    {
        var model = SemiMarkovModel.FitHidden(Series.FromValues(ThreeHiddenStates.Values), ThreeHiddenStates.Options with { Sweeps = 300 });

        ForecastRow[] now = [.. model.Forecast(horizon: 1).Where(row => row.Time == 0)];

        Assert.Equal(1, now.Sum(row => row.Mean), 1e-9);
        Assert.All(now, row => Assert.True(row.Upper - row.Lower > 0.1));
    }

    private static SemiMarkovModel FitWithKnownHazards()
    {
        static string NameOf(int state) => ThreeHiddenStates.NameOf(state % 3);
        static StatePrior PriorOf(int state) => Models.Fixed(HoldingLaw.Geometric(Hazards[state]), 1e15, (NameOf(state + 1), 1));
        SemiMarkovPrior prior = Models.Prior([.. Enumerable.Range(0, 3).Select(state => (NameOf(state), PriorOf(state)))]);
        HiddenOptions options = ThreeHiddenStates.Options with { Prior = prior, Sweeps = 60 };
        return SemiMarkovModel.FitHidden(Series.FromValues([0, 1, 2, 2, 0]), options);
    }

    private static double Began(SemiMarkovModel model, int state) =>
        model.Data.FirstStays.Where(stay => stay.Key.State == state).Sum(stay => stay.Count);

    private static double ProbabilityOf(int[] path)
    {
        double probability = 1;
        foreach ((int from, int to) in path.Zip(path.Skip(1)))
        {
            double ofTransition = to == (from + 1) % 3 ? Hazards[from] : 0;
            probability *= from == to ? 1 - Hazards[from] : ofTransition;
        }

        return probability;
    }
}

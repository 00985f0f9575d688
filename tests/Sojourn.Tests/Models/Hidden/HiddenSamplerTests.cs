using MathNet.Numerics;
using Sojourn.IO;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The sampler's posterior of the paths. Expected values are sums over every path, written here from the model.</summary>
public class HiddenSamplerTests
{
    private const int Sweeps = 15_000;

    /// <summary>Four standard errors of a probability of a half, if a quarter of the 40,000 counted sweeps are effective.</summary>
    private const double Tolerance = 0.02;

    [Fact]
    public void Decoding_equals_the_sum_over_paths()
    {
        Series series = Series.FromValues(ThreeHiddenStates.Values);

        SemiMarkovModel model = SemiMarkovModel.FitHidden(series, ThreeHiddenStates.Options with { Sweeps = Sweeps });

        IEnumerable<int[]> paths = ThreeHiddenStates.AllPaths(ThreeHiddenStates.Count, ThreeHiddenStates.Values.Length);
        AssertDecodes(model, paths, path => ThreeHiddenStates.UrnProbability(path) * ThreeHiddenStates.Likelihood(path));
    }

    [Fact]
    public void Visits_with_an_exact_state_equal_the_sum_over_paths()
    {
        const int Steps = 9;
        const int ExactState = 2;
        const int ExactEntry = 6;
        (int Time, int State)[] visits = [(0, 0), (3, 1), (ExactEntry, ExactState), (8, 0)];
        var rows = visits.Select(visit => new { time = visit.Time, state = ThreeHiddenStates.NameOf(visit.State) });
        var options = new HiddenOptions
        {
            Panel = true,
            Exact = [ThreeHiddenStates.NameOf(ExactState)],
            Prior = ThreeHiddenStates.Prior,
            Sweeps = Sweeps,
        };

        SemiMarkovModel model = SemiMarkovModel.FitHidden(SeriesReader.FromRows(rows, new() { Step = 1 }), options);

        bool MatchesVisits(int[] path) => visits.All(visit => path[visit.Time] == visit.State);
        static bool EntersUnseen(int[] path) =>
            Enumerable.Range(1, Steps - 1).Any(step => step != ExactEntry && path[step] == ExactState && path[step - 1] != ExactState);
        IEnumerable<int[]> paths = ThreeHiddenStates.AllPaths(ThreeHiddenStates.Count, Steps);
        AssertDecodes(model, paths.Where(path => MatchesVisits(path) && !EntersUnseen(path)), ThreeHiddenStates.UrnProbability);
    }

    /// <summary>The priors are those of docs/methods.md.</summary>
    [Fact]
    public void Change_points_equal_the_sum_over_partitions()
    {
        double[] counts = [1, 0, 2, 1, 6, 4, 7, 2];
        var options = new HiddenOptions { Changepoints = true, Emission = Emission.Poisson, Sweeps = Sweeps };

        SemiMarkovModel model = SemiMarkovModel.FitHidden(Series.FromValues(counts), options);

        // A step's regime is the number of changes up to it.
        int[] RegimesOf(int[] changes) => [.. Enumerable.Range(0, counts.Length).Select(step => changes[..step].Sum())];
        IEnumerable<int[]> paths = ThreeHiddenStates.AllPaths(states: 2, counts.Length - 1).Select(RegimesOf);
        AssertDecodes(model, paths, path => PartitionWeight(counts, path));
    }

    /// <summary>Expected: the model that is fitted to the path itself.</summary>
    [Fact]
    public void Without_noise_the_posterior_is_the_conjugate_one()
    {
        int[] path = [0, 0, 0, 1, 2, 2, 0, 0, 1, 1, 0, 2, 2, 2, 2, 1, 0, 0];
        Histories observed = Histories.FromSequence(path.Select(ThreeHiddenStates.NameOf));
        SemiMarkovModel seen = SemiMarkovModel.Fit(observed, new() { Prior = ThreeHiddenStates.Prior });
        HiddenOptions options = ThreeHiddenStates.Options with { Emission = new KnownEmission(0.03), Sweeps = 60 };

        SemiMarkovModel hidden = SemiMarkovModel.FitHidden(Series.FromValues(path.Select(state => (double)state)), options);

        Assert.All(seen.Holding(6).Zip(hidden.Holding(6)), pair => Near(pair.First.Survival, pair.Second.Survival, 1e-12));
        foreach ((ForecastRow expected, ForecastRow actual) in seen.Forecast(null, 12).Zip(hidden.Forecast(null, 12)))
        {
            Near(expected.Lower, actual.Lower, 1e-9);
            Near(expected.Upper, actual.Upper, 1e-9);
        }
    }

    /// <summary>The probability of a partition's lengths and its counts, up to a constant.</summary>
    private static double PartitionWeight(double[] counts, int[] regimeOfStep)
    {
        double priorMean = counts.Average();
        double evidence = 1;
        var lengths = new List<int>();
        foreach (IGrouping<int, double> regime in counts.Index().GroupBy(row => regimeOfStep[row.Index], row => row.Item))
        {
            // Poisson counts whose rate has an exponential prior.
            double shape = 1 + regime.Sum();
            double rate = (1 / priorMean) + regime.Count();
            evidence *= Math.Exp(SpecialFunctions.GammaLn(shape) - (shape * Math.Log(rate))) / priorMean;
            lengths.Add(regime.Count());
        }

        return evidence * LengthsWeight(lengths, priorScale: counts.Length / 2.0);
    }

    /// <summary>The probability of the lengths under one Weibull distribution, whose prior is integrated on a grid.</summary>
    private static double LengthsWeight(List<int> lengths, double priorScale)
    {
        double[] scores = Generate.LinearRange(-5, 0.25, 5);
        double total = 0;
        foreach (double zScale in scores)
        {
            foreach (double zShape in scores)
            {
                double scale = priorScale * Math.Exp(2 * zScale);
                double shape = Math.Exp(0.75 * zShape);
                double Survival(int steps) => Math.Exp(-Math.Pow(steps / scale, shape));

                // The last regime is open.
                double weight = Math.Exp(-((zScale * zScale) + (zShape * zShape)) / 2) * Survival(lengths[^1] - 1);
                foreach (int length in lengths.SkipLast(1))
                {
                    weight *= Survival(length - 1) - Survival(length);
                }

                total += weight;
            }
        }

        return total;
    }

    private static void AssertDecodes(SemiMarkovModel model, IEnumerable<int[]> paths, Func<int[], double> weightOf)
    {
        (int[] Path, double Weight)[] weighted = [.. paths.Select(path => (path, weightOf(path)))];
        double total = weighted.Sum(each => each.Weight);
        double Probability(Func<int[], bool> holds) => weighted.Where(each => holds(each.Path)).Sum(each => each.Weight) / total;

        foreach (DecodedRow row in model.Decode())
        {
            int step = (int)row.Time.Value;
            Near(Probability(path => ThreeHiddenStates.NameOf(path[step]) == row.State), row.Probability, Tolerance, $"{row}");
            Near(Probability(path => step > 0 && path[step] != path[step - 1]), row.Change, Tolerance, $"{row}");
        }
    }
}

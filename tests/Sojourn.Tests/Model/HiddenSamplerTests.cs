using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Sojourn.IO;
using Sojourn.Models.Hidden;
using Sojourn.Numerics;

namespace Sojourn.Tests;

/// <summary>Expected values come from sums over every path, written here from the urn scheme, or from simulating the prior.</summary>
public class HiddenSamplerTests
{
    private static readonly double[] Hazards = [0.3, 0.5, 0.2],
        Values = [0.1, 0.4, 1.3, double.NaN, 2.2, 1.6, 0.2, 0.9, 1.1];
    private static readonly KnownEmission Noisy = new(0.7);

    private static SemiMarkovPrior ThreeStates =>
        Models.Prior([
            .. Enumerable
                .Range(0, 3)
                .Select(state =>
                    (
                        $"{state + 1}",
                        Models.Fixed(
                            HoldingLaw.Geometric(Hazards[state]),
                            2.0,
                            ($"{((state + 1) % 3) + 1}", 1),
                            ($"{((state + 2) % 3) + 1}", 1)
                        )
                    )
                ),
        ]);

    [Theory]
    [InlineData((int)LaneWidth.Scalar, ExitModel.Independent, false)]
    [InlineData((int)LaneWidth.Bits128, ExitModel.ByDuration, false)]
    [InlineData((int)LaneWidth.Bits256, ExitModel.Independent, true)]
    [InlineData((int)LaneWidth.Bits512, ExitModel.ByDuration, true)]
    public void Given_the_laws_the_filter_equals_the_sum_over_paths(int width, ExitModel exits, bool firstUnknown)
    {
        HiddenProblem problem = HiddenProblem.Of(
            Series.FromValues(Values, new() { FirstStayUnknown = firstUnknown }),
            new()
            {
                States = 3,
                Emission = Noisy,
                Prior = ThreeStates,
                Exits = exits,
            }
        );
        var chain = new StateChain(problem with { Width = (LaneWidth)width }, new Random(1));
        Array.ForEach(chain.Laws, law => law.Extend(Values.Length));
        double total = Paths(3, Values.Length)
            .Sum(path =>
            {
                (double chance, int age, SampledLaw law) = (Likelihood(path) / 3, 0, chain.Laws[path[0] + (firstUnknown ? 3 : 0)]);
                foreach ((int from, int to) in path.Zip(path.Skip(1)))
                {
                    int exit = Array.IndexOf(law.Exits, to);
                    (chance, age, law) =
                        from == to
                            ? (chance * law.Survive(age), age + 1, law)
                            : (chance * law.Ends(law.ChannelOf(exit), age) * law.Shares[exit], 0, chain.Laws[to]);
                }

                return chance;
            });
        Models.Near(Math.Log(total), chain.Score(problem.Data, 0).ToArray().Sum(), 1e-11);
    }

    [Fact]
    public void Decoding_equals_the_sum_over_paths()
    {
        SemiMarkovModel model = SemiMarkovModel.FitHidden(
            Series.FromValues(Values),
            new()
            {
                States = 3,
                Emission = Noisy,
                Prior = ThreeStates,
                Sweeps = 15_000,
            }
        );
        AssertDecodes(model, Paths(3, Values.Length).Select(path => (path, UrnChance(path) * Likelihood(path))));
    }

    [Fact]
    public void Visits_with_an_exact_state_equal_the_sum_over_paths()
    {
        (int Time, int State)[] visits = [(0, 0), (3, 1), (6, 2), (8, 0)];
        Series series = SeriesReader.FromRows(
            visits.Select(visit => new { time = visit.Time, state = visit.State + 1 }),
            new() { Step = 1 }
        );
        SemiMarkovModel model = SemiMarkovModel.FitHidden(
            series,
            new()
            {
                Panel = true,
                Exact = ["3"],
                Prior = ThreeStates,
                Sweeps = 15_000,
            }
        );
        AssertDecodes(
            model,
            Paths(3, 9)
                .Where(path =>
                    visits.All(visit => path[visit.Time] == visit.State)
                    && Enumerable.Range(1, 8).All(t => t == 6 || path[t] != 2 || path[t - 1] == 2)
                )
                .Select(path => (path, UrnChance(path)))
        );
    }

    /// <summary>The priors are those of docs/methods.md, and the Weibull law's is integrated on a grid.</summary>
    [Fact]
    public void Change_points_equal_the_sum_over_partitions()
    {
        double[] counts = [1, 0, 2, 1, 6, 4, 7, 2];
        double Evidence(double[] own) =>
            Math.Exp(SpecialFunctions.GammaLn(1 + own.Sum()) - ((1 + own.Sum()) * Math.Log((1 / counts.Average()) + own.Length)))
            / counts.Average();
        (double Scale, double Shape, double Weight)[] grid =
        [
            .. Generate
                .LinearRange(-5, 0.25, 5)
                .SelectMany(a =>
                    Generate
                        .LinearRange(-5, 0.25, 5)
                        .Select(b => (4 * Math.Exp(2 * a), Math.Exp(0.75 * b), Math.Exp(-((a * a) + (b * b)) / 2)))
                ),
        ];
        SemiMarkovModel model = SemiMarkovModel.FitHidden(
            Series.FromValues(counts),
            new()
            {
                Changepoints = true,
                Emission = Emission.Poisson,
                Sweeps = 15_000,
            }
        );
        AssertDecodes(
            model,
            Paths(2, 7)
                .Select(cuts =>
                {
                    int[] path = [.. Enumerable.Range(0, 8).Select(t => cuts[..t].Sum())];
                    double[][] regimes =
                    [
                        .. counts.Index().GroupBy(row => path[row.Index], row => row.Item).Select(regime => regime.ToArray()),
                    ];
                    return (
                        path,
                        regimes.Aggregate(1.0, (product, own) => product * Evidence(own))
                            * grid.Sum(law =>
                            {
                                double Survival(int steps) => Math.Exp(-Math.Pow(steps / law.Scale, law.Shape));
                                return regimes[..^1]
                                    .Aggregate(law.Weight * Survival(regimes[^1].Length - 1), (product, own) =>
                                        product * (Survival(own.Length - 1) - Survival(own.Length))
                                    );
                            })
                    );
                })
        );
    }

    [Fact]
    public void Without_noise_the_posterior_is_the_conjugate_one()
    {
        int[] path = [0, 0, 0, 1, 2, 2, 0, 0, 1, 1, 0, 2, 2, 2, 2, 1, 0, 0];
        SemiMarkovModel seen = SemiMarkovModel.Fit(
            Histories.FromSequence(path.Select(state => $"{state + 1}")),
            new() { Prior = ThreeStates }
        );
        SemiMarkovModel hidden = SemiMarkovModel.FitHidden(
            Series.FromValues(path.Select(state => (double)state)),
            new()
            {
                States = 3,
                Emission = new KnownEmission(0.03),
                Prior = ThreeStates,
                Sweeps = 60,
            }
        );
        Assert.All(seen.Holding(6).Zip(hidden.Holding(6)), pair => Models.Near(pair.First.Survival, pair.Second.Survival, 1e-12));
        Assert.All(seen.Forecast(null, 12).Zip(hidden.Forecast(null, 12)), pair =>
        {
            Models.Near(pair.First.Lower, pair.Second.Lower, 1e-9);
            Models.Near(pair.First.Upper, pair.Second.Upper, 1e-9);
        });
    }

    /// <summary>Geweke's test: sweeps that alternate with new data must keep the prior, which is simulated here on its own.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_joint_distribution_holds_unless_the_open_stay_is_dropped(bool dropOpen)
    {
        const int Steps = 8,
            Batches = 40,
            PerBatch = 600;
        var random = new Random(1);
        HiddenProblem problem = HiddenProblem.Of(
            Series.FromValues(Enumerable.Range(0, Steps).Select(t => t % 4.0)),
            new() { States = 2, Emission = Emission.Poisson }
        );
        var chain = new StateChain(problem, random);
        double[] Swept()
        {
            chain.SamplePaths();
            foreach (Segment stay in chain.Paths[0])
            {
                Poisson
                    .Samples(random, chain.Parameters[stay.State][0])
                    .Take(stay.Steps)
                    .Select(count => (double)count)
                    .ToArray()
                    .CopyTo(problem.Data.Values, stay.Start);
            }

            chain.Learn(Array.FindAll(chain.Stays(), stay => !(dropOpen && stay.Key.IsCensored)));
            return [chain.Paths[0].Count, chain.Paths[0][^1].Steps, .. chain.Laws[0].Theta, chain.Parameters[0][0]];
        }

        double[] FromPrior()
        {
            double[][] theta =
            [
                .. Enumerable
                    .Range(0, 2)
                    .Select(_ =>
                        new[]
                        {
                            Normal.Sample(random, Math.Log(Math.Sqrt(Steps)), 2),
                            Normal.Sample(random, 0, 0.75),
                            Normal.Sample(random, 4, 2),
                        }
                    ),
            ];
            (double[,] ended, double[,] reached, int state, int age, int stays) = (new double[2, Steps], new double[2, Steps], 0, 0, 1);
            for (int step = 1; step < Steps; step++)
            {
                double Cumulative(int s) => Math.Pow(s / Math.Exp(theta[state][0]), Math.Exp(theta[state][1]));
                double kappa = Math.Exp(theta[state][2]),
                    hazard = Cumulative(age) > 1e100 ? 1 : 1 - Math.Exp(Cumulative(age) - Cumulative(age + 1));
                bool ends = random.NextDouble() < ((kappa * hazard) + ended[state, age]) / (kappa + reached[state, age]++);
                ended[state, age] += ends ? 1 : 0;
                (state, age, stays) = ends ? (1 - state, 0, stays + 1) : (state, age + 1, stays);
            }

            return [stays, age + 1, .. theta[random.Next(2)], Exponential.Sample(random, 1 / 1.5)];
        }

        double[][] BatchMeans(Func<double[]> draw) =>
            [
                .. Enumerable
                    .Range(0, Batches)
                    .Select(_ => Enumerable.Range(0, PerBatch).Select(_ => draw()).ToArray())
                    .Select(batch => batch[0].Select((_, i) => batch.Average(row => row[i])).ToArray()),
            ];
        (double[][] swept, double[][] prior) = (BatchMeans(Swept), BatchMeans(FromPrior));
        double[] scores =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(i => (Own: swept.Select(row => row[i]).ToArray(), Other: prior.Select(row => row[i]).ToArray()))
                .Select(pair =>
                    Math.Abs(pair.Own.Average() - pair.Other.Average()) / Math.Sqrt((pair.Own.Variance() + pair.Other.Variance()) / Batches)
                ),
        ];
        Assert.True(dropOpen ? scores.Max() > 8 : scores.Max() < 3.5, $"z: {string.Join(", ", scores)}");
    }

    [Fact]
    public void A_million_steps_do_not_underflow()
    {
        var random = new Random(1);
        Series series = Series.FromValues(Enumerable.Range(0, 1_000_000).Select(t => (t / 25 % 2) + Normal.Sample(random, 0, 0.3)));
        HiddenProblem problem = HiddenProblem.Of(series, new() { States = 2, Emission = new KnownEmission(0.3) });
        var chain = new StateChain(problem, random);
        chain.Sweep();
        Assert.Equal(1_000_000, chain.Paths[0].Sum(stay => stay.Steps));
        Assert.InRange(
            chain.Paths[0].Sum(stay => Enumerable.Range(stay.Start, stay.Steps).Count(t => t / 25 % 2 == stay.State)),
            980_000,
            1_000_000
        );
    }

    /// <summary>Expected values: for an AR(1) series with correlation ρ, n draws are worth n(1 − ρ)/(1 + ρ).</summary>
    [Fact]
    public void Convergence_measures_see_correlation_and_disagreement()
    {
        var random = new Random(1);
        Convergence Of(double apart) =>
            Convergence.Of([
                .. Enumerable
                    .Range(0, 4)
                    .Select(chain =>
                    {
                        double x = 0;
                        return Enumerable
                            .Range(0, 5000)
                            .Select(_ => new[] { (x = (0.8 * x) + Normal.Sample(random, 0, 0.6)) + (apart * chain) })
                            .ToList();
                    }),
            ]);
        Convergence mixed = Of(0);
        Models.Near(1, mixed.EffectiveSamples / (20_000 * 0.2 / 1.8), 0.2);
        Assert.False(mixed.IsPoor);
        Assert.True(Of(0.5) is { RHat: > 1.1, Note.IsWarning: true });
    }

    private static IEnumerable<int[]> Paths(int states, int steps) =>
        Enumerable
            .Range(0, (int)Math.Pow(states, steps))
            .Select(code => Enumerable.Range(0, steps).Select(t => code / (int)Math.Pow(states, t) % states).ToArray());

    private static double Likelihood(int[] path) => path.Select((state, t) => Noisy.Density(state, Values[t])).Aggregate((a, b) => a * b);

    /// <summary>The chance of a path under the reinforced urns of <see cref="ThreeStates"/>.</summary>
    private static double UrnChance(int[] path)
    {
        (double[,] ended, double[,] reached, double[,] moves, double chance, int age) = (
            new double[3, path.Length],
            new double[3, path.Length],
            new double[3, 3],
            1,
            0
        );
        foreach ((int from, int to) in path.Zip(path.Skip(1)))
        {
            double balls = 2 * Math.Pow(1 - Hazards[from], age),
                hazard = ((balls * Hazards[from]) + ended[from, age]) / (balls + reached[from, age]++),
                left = moves[from, 0] + moves[from, 1] + moves[from, 2];
            chance *= from == to ? 1 - hazard : hazard * (1 + moves[from, to]++) / (2 + left);
            ended[from, age] += from == to ? 0 : 1;
            age = from == to ? age + 1 : 0;
        }

        return chance;
    }

    /// <summary>The tolerance is four standard errors of a probability of a half, if a quarter of the 40,000 sweeps are effective.</summary>
    private static void AssertDecodes(SemiMarkovModel model, IEnumerable<(int[] Path, double Weight)> paths)
    {
        (int[] Path, double Weight)[] all = [.. paths];
        double Chance(Func<int[], bool> test) => all.Sum(path => test(path.Path) ? path.Weight : 0) / all.Sum(path => path.Weight);
        Assert.All(model.Decode(), row =>
        {
            int t = (int)row.Time.Value;
            Models.Near(Chance(path => $"{path[t] + 1}" == row.State), row.Probability, 0.02, $"{row}");
            Models.Near(Chance(path => t > 0 && path[t] != path[t - 1]), row.Change, 0.02, $"{row}");
        });
    }
}

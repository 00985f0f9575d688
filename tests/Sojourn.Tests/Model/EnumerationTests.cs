using CsCheck;
using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Random small priors and data, against <see cref="Enumeration"/>.</summary>
public class EnumerationTests
{
    private const int Horizon = 6;

    internal static readonly Gen<SmallCase> Cases = Gen.Int.Select(seed => SmallCase.From(new Random(seed)));

    [Theory]
    [InlineData(ExitModel.Independent)]
    [InlineData(ExitModel.ByDuration)]
    public void Forecasts_equal_the_enumerated_law(ExitModel exits) => Cases.ForAll(60, c =>
        {
            SemiMarkovModel model = c.Fit(exits);
            Enumeration urns = c.Urns(exits, out _);
            int[] last = c.Paths[^1];
            Compare(
                model.Forecast(Start.Subject($"s{c.Paths.Length - 1}"), Horizon, new() { Draws = 20_000 }),
                urns.Forecast(last[^1], RenewalPath.FromSteps(last).Elapsed, Horizon)
            );
            urns.Observe([0, 0, 0]);
            Compare(model.Forecast(Start.From("0", elapsed: 2), Horizon, new() { Draws = 20_000 }), urns.Forecast(0, 2, Horizon));
        });

    [Theory]
    [InlineData(ExitModel.Independent)]
    [InlineData(ExitModel.ByDuration)]
    public void The_marginal_likelihood_is_the_product_of_one_step_predictions(ExitModel exits) => Cases.ForAll(60, c =>
        {
            c.Urns(exits, out double logProbability);
            Near(logProbability, c.Fit(exits).LogMarginalLikelihood, 1e-11);
        });

    [Fact]
    public void Updating_path_by_path_equals_one_fit() => Cases.ForAll(40, c =>
        {
            SemiMarkovBetaStacy<string> updated = c.Paths.Aggregate(SemiMarkovModel.FromPrior(c.Prior).Conjugate(), (process, path) =>
                process.Update(path.Select(state => $"{state}"))
            );
            Enumeration urns = c.Urns(ExitModel.Independent, out double logProbability);
            Near(logProbability, updated.LogMarginalLikelihood, 1e-11);
            Near(logProbability, c.Fit(ExitModel.Independent).Conjugate().LogMarginalLikelihood, 1e-11);
            foreach (int age in new[] { 0, 1, 4 })
            {
                Assert.All(urns.Forecast(0, age, 1)[1].Index(), next => Near(next.Item, updated.Kernel("0", age, $"{next.Index}"), 1e-14));
            }
        });

    [Fact]
    public void Means_are_exact_where_no_state_can_be_revisited()
    {
        var c = new SmallCase(
            [
                [0, 1, 2],
                [0, 0, 1],
                [0, 0, 0],
            ],
            [0.3, 0.4, 0.5],
            [2, 1, 1],
            [
                [0, 0, 1, 1, 2],
                [0, 1, 1],
            ]
        );
        Answer<ForecastRow> rows = c.Fit(ExitModel.Independent).Forecast(Start.From("0"), Horizon);
        Assert.All(rows, row => Assert.Equal(0, row.Mcse));
        Assert.Contains(rows, row => row.Upper - row.Lower > 0.1);
        Compare(rows, c.Urns(ExitModel.Independent, out _).Forecast(0, 0, Horizon));
    }

    private static void Compare(Answer<ForecastRow> rows, double[][] expected)
    {
        Assert.Equal(expected.Sum(time => time.Length), rows.Count);
        Assert.All(rows, row => Near(expected[(int)row.Time][row.State[0] - '0'], row.Mean, (4.5 * row.Mcse) + 1e-12));
    }
}

internal sealed record SmallCase(double[][] Masses, double[] P, double[] Precision, int[][] Paths)
{
    public SemiMarkovPrior Prior =>
        Models.Prior([
            .. Masses.Select(
                (masses, state) =>
                    (
                        $"{state}",
                        masses.Sum() == 0
                            ? new StatePrior { Absorbing = true }
                            : Fixed(HoldingLaw.Geometric(P[state]), Precision[state], [.. masses.Select((mass, next) => ($"{next}", mass))])
                    )
            ),
        ]);

    public static SmallCase From(Random random)
    {
        int states = random.Next(2, 5);
        double[] sizes = [0, 0.5, 1, 3];
        double[][] masses =
        [
            .. Enumerable
                .Range(0, states)
                .Select(from => Enumerable.Range(0, states).Select(to => from == to ? 0 : sizes[random.Next(4)]).ToArray()),
        ];
        masses[0][1] += 1;
        int[] Path()
        {
            List<int> path = [0];
            for (int length = random.Next(1, 14); path.Count < length;)
            {
                int next = random.Next(states);
                path.Add(masses[path[^1]][next] > 0 ? next : path[^1]);
            }

            return [.. path];
        }

        return new SmallCase(
            masses,
            [.. masses.Select(_ => 0.1 + (0.6 * random.NextDouble()))],
            [.. masses.Select(_ => Math.Exp((4 * random.NextDouble()) - 1))],
            [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Path())]
        );
    }

    public SemiMarkovModel Fit(ExitModel exits) =>
        SemiMarkovModel.Fit(
            Histories.FromEvents(
                Paths.SelectMany((path, subject) => path.Select((state, time) => new StateEvent($"s{subject}", time, $"{state}")))
            ),
            new FitOptions { Prior = Prior, Exits = exits }
        );

    public Enumeration Urns(ExitModel exits, out double logProbability)
    {
        var urns = new Enumeration(Masses, P, Precision, exits == ExitModel.ByDuration);
        logProbability = Paths.Sum(path => Math.Log(urns.Observe(path)));
        return urns;
    }
}

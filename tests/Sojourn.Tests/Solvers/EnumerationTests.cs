using CsCheck;
using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Random small priors and data. Every expected value comes from <see cref="Enumeration"/>.</summary>
public class EnumerationTests
{
    private const int Horizon = 6;

    private static readonly Gen<SmallCase> Cases = Gen.Int.Select(seed => SmallCase.From(new Random(seed)));
    private static readonly DrawOptions ManyDraws = new() { Draws = 20_000 };

    [Theory]
    [InlineData(ExitModel.Independent)]
    [InlineData(ExitModel.ByDuration)]
    public void A_subjects_forecast_equals_the_enumerated_distribution(ExitModel exits)
    {
        Cases.ForAll(60, small =>
        {
            int subject = small.Paths.Length - 1;
            int[] path = small.Paths[subject];
            double[][] expected = small.Posterior(exits).Forecast(path[^1], RenewalPath.FromSteps(path).Elapsed, Horizon);

            AssertForecast(expected, small.Fit(exits).Forecast(Start.Subject(SmallCase.SubjectId(subject)), Horizon, ManyDraws));
        });
    }

    [Theory]
    [InlineData(ExitModel.Independent)]
    [InlineData(ExitModel.ByDuration)]
    public void A_new_subjects_forecast_takes_its_elapsed_time_as_evidence(ExitModel exits)
    {
        Cases.ForAll(60, small =>
        {
            Enumeration urns = small.Posterior(exits);
            urns.Observe([0, 0, 0]);
            double[][] expected = urns.Forecast(state: 0, age: 2, Horizon);

            AssertForecast(expected, small.Fit(exits).Forecast(Start.From("0", elapsed: 2), Horizon, ManyDraws));
        });
    }

    [Theory]
    [InlineData(ExitModel.Independent)]
    [InlineData(ExitModel.ByDuration)]
    public void The_marginal_likelihood_is_the_product_of_one_step_predictions(ExitModel exits) =>
        Cases.ForAll(60, small => Near(small.LogProbability(exits), small.Fit(exits).LogMarginalLikelihood, 1e-11));

    [Fact]
    public void Updating_path_by_path_gives_the_marginal_likelihood_of_one_fit()
    {
        Cases.ForAll(40, small =>
        {
            double expected = small.LogProbability(ExitModel.Independent);

            Near(expected, UpdatedPathByPath(small).LogMarginalLikelihood, 1e-11);
            Near(expected, small.Fit(ExitModel.Independent).Conjugate().LogMarginalLikelihood, 1e-11);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void Updating_path_by_path_gives_the_enumerated_kernel(int age)
    {
        Cases.ForAll(40, small =>
        {
            SemiMarkovBetaStacy<string> posterior = UpdatedPathByPath(small);
            double[] expected = small.Posterior(ExitModel.Independent).Forecast(state: 0, age, horizon: 1)[1];

            for (int next = 0; next < expected.Length; next++)
            {
                Near(expected[next], posterior.Kernel("0", age, $"{next}"), 1e-14);
            }
        });
    }

    [Fact]
    public void Means_are_exact_where_no_state_can_be_revisited()
    {
        var small = new SmallCase(
            Masses: [[0, 1, 2], [0, 0, 1], [0, 0, 0]],
            Hazards: [0.3, 0.4, 0.5],
            Precisions: [2, 1, 1],
            Paths: [[0, 0, 1, 1, 2], [0, 1, 1]]
        );

        Answer<ForecastRow> rows = small.Fit(ExitModel.Independent).Forecast(Start.From("0"), Horizon);

        Assert.All(rows, row => Assert.Equal(0, row.Mcse));
        Assert.Contains(rows, row => row.Upper - row.Lower > 0.1);
        AssertForecast(small.Posterior(ExitModel.Independent).Forecast(state: 0, age: 0, Horizon), rows);
    }

    private static SemiMarkovBetaStacy<string> UpdatedPathByPath(SmallCase small)
    {
        SemiMarkovBetaStacy<string> process = SemiMarkovModel.FromPrior(small.Prior).Conjugate();
        foreach (int[] path in small.Paths)
        {
            process = process.Update(path.Select(state => $"{state}"));
        }

        return process;
    }

    private static void AssertForecast(double[][] expected, Answer<ForecastRow> rows)
    {
        Assert.Equal(expected.Sum(byState => byState.Length), rows.Count);
        foreach (ForecastRow row in rows)
        {
            int state = row.State[0] - '0';
            WithinMonteCarloError(expected[(int)row.Time][state], row.Mean, row.Mcse, $"{row}:");
        }
    }
}

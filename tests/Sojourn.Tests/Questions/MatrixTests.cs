using MathNet.Numerics.LinearAlgebra;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

public class MatrixTests
{
    private static readonly Matrix<double> Chain = MarkovChains.FromRows([0.8, 0.15, 0.05], [0.3, 0.5, 0.2], [0, 0, 1]);

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void The_matrix_of_a_Markov_chain_is_its_power_at_any_time_in_state(int elapsed)
    {
        double[] expected = Chain.Power(12).ToRowMajorArray();

        Assert.All(expected.Zip(MarkovChains.AsModel(Chain).Matrix(12, elapsed)), cell => Near(cell.First, cell.Second.Mean, 1e-12));
    }

    /// <summary>Expected: stays last 1 to 4 steps alike, so one ends at once with 1/4 from age 0, and with 1/2 from age 2.</summary>
    [Fact]
    public void A_row_averages_over_the_open_subjects_and_an_empty_one_starts_afresh()
    {
        HoldingLaw stays = HoldingLaw.Uniform(1, 4);
        SemiMarkovModel model = SemiMarkovModel
            .FromProcess(new KnownProcess([new Move("a", "b", 1, stays), new Move("b", "a", 1, stays)]))
            .ForSubjects([new StateEvent("new", 2, "a"), new StateEvent("old", 0, "a"), new StateEvent("old", 2, "a")]);

        Answer<MatrixRow> matrix = model.Matrix(horizon: 1);

        Near((0.25 + 0.5) / 2, matrix[1].Mean, 1e-12);
        Near(0.25, matrix[2].Mean, 1e-12);
    }

    /// <summary>Expected: the mean of the subjects' own forecasts, of which the matrix follows only a sample under every draw.</summary>
    [Fact]
    public void With_context_a_row_is_the_mean_of_its_subjects_forecasts()
    {
        var reading = new IO.ReadOptions { Covariates = ["age"] };
        Histories data = IO.HistoryReader.FromFile(Files.Example("admissions.csv"), reading with { Until = new DateOnly(2025, 7, 21) });
        var model = SemiMarkovModel.Fit(data, new FitOptions { Context = ContextTerms.Calendar });
        var options = new DrawOptions { Draws = 128 };
        Answer<ForecastRow>[] inWard =
        [
            .. model
                .Each(start => model.Forecast(start, 3, options))
                .Select(own => own.Answer)
                .Where(own => own[model.States.Count - 1].Mean == 1),
        ];

        MatrixRow home = model.Matrix(3, options: options).Single(row => row is { From: "ward", To: "home" });

        WithinMonteCarloError(inWard.Average(own => own.Last(row => row.State == "home").Mean), home.Mean, home.Mcse);
    }

    [Fact]
    public void The_command_prints_a_square_and_draws_a_heat_map()
    {
        using var scratch = new Scratch();
        string[] command = ["matrix", Files.Example("factory.json"), "--horizon", "1"];

        // The paper's factory leaves state 1 for state 2 at its first step with probability 0.8.
        Assert.Equal(
            ["1", "0.2000", "0.8000", "0.0000"],
            Tool.Succeeds(command).Lines[1].Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
        Assert.Equal("from,to,mean,lower,upper,mcse", Tool.Succeeds([.. command, "--format", "csv"]).Lines[0]);
        Tool.Succeeds([.. command, "-o", scratch["matrix.svg"]]);
        Assert.Contains(">80.0%<", File.ReadAllText(scratch["matrix.svg"]));
    }
}

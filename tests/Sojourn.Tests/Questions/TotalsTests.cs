using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Totals of a known Markov chain, in which subjects are independent, so that each total is a sum of binomials.</summary>
public class TotalsTests
{
    private const int Draws = 20_000;
    private const int Horizon = 6;

    private static readonly Matrix<double> Chain = MarkovChains.FromRows([0.8, 0.15, 0.05], [0.3, 0.5, 0.2], [0, 0, 1]);
    private static readonly DrawOptions Drawing = new() { Draws = Draws, KeepDraws = true };

    /// <summary>Thirty subjects in state 0, and then ten in state 1.</summary>
    private static readonly SemiMarkovModel Book = MarkovChains
        .AsModel(Chain)
        .ForSubjects(Enumerable.Range(0, 40).Select(i => new StateEvent($"{i}", 0, i < 30 ? "0" : "1")));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_sum_of_states_is_a_sum_of_binomials(bool paired)
    {
        Matrix<double> power = Chain.Power(Horizon);
        var census = new CensusOptions
        {
            Horizon = Horizon,
            Sum = ["0", "1"],
            Above = 24,
            Paired = paired,
        };
        CensusRow row = Book.Totals(census, Drawing)[^1];

        Assert.Equal("total", row.State);
        Near((30 * (1 - power[0, 2])) + (10 * (1 - power[1, 2])), row.Mean, 1e-9);
        AssertShare(Exceeds(24, 1 - power[0, 2], 1, 1 - power[1, 2], 1), row.ProbabilityAbove);
    }

    [Fact]
    public void An_amount_scales_each_binomial()
    {
        Matrix<double> power = Chain.Power(Horizon);
        Dictionary<string, double> amounts = Enumerable.Range(0, 40).ToDictionary(i => $"{i}", i => i < 30 ? 10.5 : 100);
        var census = new CensusOptions
        {
            Horizon = Horizon,
            Sum = ["2"],
            Amounts = amounts,
            AboveShare = 0.6,
        };
        CensusRow row = Book.Totals(census, Drawing)[^1];

        Near((315 * power[0, 2]) + (1000 * power[1, 2]), row.Mean, 1e-9);
        AssertShare(Exceeds(0.6 * 1315, power[0, 2], 10.5, power[1, 2], 100), row.ProbabilityAbove);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Entries_are_the_flows_of_the_chain_and_the_arrivals(bool paired)
    {
        // At each step, state 1 is entered by 0.15 of those in state 0, and by 2 arrivals.
        Vector<double> present = Vector<double>.Build.Dense([30, 10, 0]);
        double expected = 0;
        for (int step = 1; step <= Horizon; step++)
        {
            expected += (present[0] * Chain[0, 1]) + 2;
            present *= Chain;
            present[1] += 2;
        }

        var census = new CensusOptions
        {
            Horizon = Horizon,
            Sum = ["1"],
            Count = CensusCount.Entries,
            Arrivals = new Dictionary<string, double> { ["1"] = 2 },
            Paired = paired,
        };
        Answer<CensusRow> entries = Book.Totals(census, Drawing);
        IReadOnlyList<double> draws = entries.DrawsOf(Horizon);

        Assert.Equal(0, entries[0].Upper);
        Near(expected, entries[^1].Mean, 1e-9);
        WithinMonteCarloError(expected, draws.Average(), Math.Sqrt(draws.Variance() / Draws));
    }

    /// <summary>Expected: the quantiles and the tail of the binomial distribution, from Math.NET.</summary>
    [Fact]
    public void A_large_book_is_approximated_from_its_moments()
    {
        const int Loans = 10_000;
        const double Balance = 2.5;
        double p = Chain.Power(2)[0, 2];
        Dictionary<string, double> amounts = Enumerable.Range(0, Loans).ToDictionary(i => $"{i}", _ => Balance);
        SemiMarkovModel book = MarkovChains.AsModel(Chain).ForSubjects(amounts.Keys.Select(id => new StateEvent(id, 0, "0")));

        Answer<CensusRow> rows = book.Totals(new CensusOptions { Horizon = 2, Sum = ["2"], Amounts = amounts, Above = 1230.5 * Balance });

        double error = Math.Sqrt(0.25 / new DrawOptions().Draws);
        Assert.Contains(rows.Notes, note => note.Text.Contains("moments", StringComparison.Ordinal));
        Near(Loans * Balance * p, rows[^1].Mean, 1e-6);
        WithinMonteCarloError(1 - Binomial.CDF(p, Loans, 1230), rows[^1].ProbabilityAbove.Value, error);
        WithinMonteCarloError(0.975, Binomial.CDF(p, Loans, rows[^1].Upper / Balance), Math.Sqrt(0.975 * 0.025 / new DrawOptions().Draws));
    }

    /// <summary>Expected: the latest balances of the two open loans are 70 and 5.</summary>
    [Fact]
    public void The_command_counts_each_subject_as_its_latest_value()
    {
        using var scratch = new Scratch();
        string data = scratch.Write("loans.csv", "id,time,state,balance\n1,0,a,100\n1,2,a,70\n2,0,a,5\n2,2,a,\n3,0,a,9\n3,1,b,9\n");

        Tool run = Tool.Succeeds("census", data, "--amount", "balance", "--sum", "a", "--above", "74", "--at", "0", "--format", "csv");

        Assert.Equal(["time,state,mean,lower,upper,p_above", "0,total,75,75,75,1"], run.Lines);
    }

    [Fact]
    public void An_open_subject_without_an_amount_is_named()
    {
        var census = new CensusOptions { Amounts = new Dictionary<string, double> { ["0"] = 1 } };
        Assert.Contains("39 open subjects", Assert.Throws<SojournException>(() => Book.Totals(census)).Message);
    }

    /// <summary>P(a·X + b·Y > limit), for X ~ Binomial(30, p) and Y ~ Binomial(10, q), from Math.NET's probabilities.</summary>
    private static double Exceeds(double limit, double p, double a, double q, double b) =>
        Enumerable
            .Range(0, 31)
            .Sum(x =>
                Enumerable.Range(0, 11).Where(y => (a * x) + (b * y) > limit).Sum(y => Binomial.PMF(p, 30, x) * Binomial.PMF(q, 10, y))
            );

    private static void AssertShare(double expected, double? actual) =>
        WithinMonteCarloError(expected, actual!.Value, Math.Sqrt(expected * (1 - expected) / Draws));
}

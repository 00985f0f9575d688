using System.Globalization;
using MathNet.Numerics.Distributions;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>What-ifs beside a simulation of the changed process that shares no code with the solvers.</summary>
public class WhatIfTests
{
    private const int Paths = 100_000;
    private const int Horizon = 9;

    // A stay in a lasts up to five steps and leads to b or to c. One in b leads back.
    private static readonly double[] Lengths = [0.1, 0.2, 0.3, 0.1, 0.3];
    private static readonly SemiMarkovModel Known = SemiMarkovModel.FromProcess(
        new KnownProcess([
            new Move("a", "b", 0.7, HoldingLaw.Table(Lengths)),
            new Move("a", "c", 0.3, HoldingLaw.Table(Lengths)),
            new Move("b", "a", 1, HoldingLaw.Uniform(2, 2)),
        ])
    );

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    [InlineData(3)]
    public void A_scaled_hazard_agrees_with_competing_exponential_clocks(double factor) => AssertAgrees(Hazard("a", "c", factor), random =>
        {
            for (int step = 1; step < Lengths.Length; step++)
            {
                double intensity = -Math.Log(1 - (Lengths[step - 1] / Lengths[(step - 1)..].Sum()));
                double toB = -Math.Log(random.NextDouble()) / (0.7 * intensity);
                double toC = -Math.Log(random.NextDouble()) / (0.3 * intensity * factor);
                if (Math.Min(toB, toC) < 1)
                {
                    return (step, toC < toB);
                }
            }

            // The deadline stays certain.
            return (Lengths.Length, random.NextDouble() < 0.3 * factor / (0.7 + (0.3 * factor)));
        });

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(1.7)]
    public void A_scaled_length_agrees_with_stays_that_are_rounded_at_random(double factor) => AssertAgrees(Length("a", factor), random =>
        {
            double length = factor * (1 + Categorical.Sample(random, Lengths));
            return (Math.Max(1, (int)(length + random.NextDouble())), random.NextDouble() < 0.3);
        });

    /// <summary>Expected: a geometric stay with the hazard 0.01 has the mean 100, and 1/(1 − √0.99) at half the intensity.</summary>
    [Fact]
    public void The_long_run_follows_both_changes()
    {
        var model = SemiMarkovModel.FromProcess(new KnownProcess([new Move("a", "b", 1, HoldingLaw.Geometric(0.01))]));
        double MeanStay(Changes changes) =>
            model.Changed(changes).LongRun(Start.From("a")).First(row => row.Quantity == "mean_stay").Mean.Value;

        Near(1 / (1 - Math.Sqrt(0.99)), MeanStay(Hazard("a", "b", 0.5)), 1e-8);
        Near(250, MeanStay(Length("a", 2.5)), 1e-8);
    }

    /// <summary>Expected: of a stay of exactly 10 steps, 6 are left after 4, and half of that is 3.</summary>
    [Fact]
    public void Only_what_is_left_of_a_stay_is_shortened()
    {
        var model = SemiMarkovModel.FromProcess(new KnownProcess([new Move("a", "b", 1, HoldingLaw.Uniform(10, 10))]));

        Assert.Equal([0, 0, 0, 1], model.Changed(Length("a", 0.5)).Reach(["b"], Start.From("a", 4), 3).Select(row => row.Mean));
    }

    /// <summary>Expected: the model as it is. A factor next to 1 goes through all the arithmetic, and must use the same draws.</summary>
    [Theory]
    [InlineData("")]
    [InlineData("--by site")]
    [InlineData("--context history")]
    public void A_factor_of_one_changes_nothing(string flags)
    {
        using var scratch = new Scratch();
        string model = scratch["model.json"];
        Tool.Succeeds(["fit", Files.Example("fleet.csv"), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), "-o", model]);
        string[] nearlyOne = ["--hazard", "degraded:stopped=1.000000001", "--length", "running=1.000000001", "--difference"];
        string[][] questions =
        [
            ["forecast", "--from", "degraded"],
            ["census"],
            ["matrix"],
        ];
        foreach (string[] question in questions)
        {
            string[] command = [.. question, model, "--horizon", "6", "--draws", "16", "--format", "csv"];
            string[] differences = Tool.Succeeds([.. command, .. nearlyOne]).Lines;
            int mean = Array.IndexOf(differences[0].Split(','), "mean");

            Assert.Equal(
                Tool.Succeeds(command).Output,
                Tool.Succeeds([.. command, "--hazard", "degraded:stopped=1", "--length", "running=1"]).Output
            );
            Assert.All(differences[1..].SelectMany(line => line.Split(',')[mean..(mean + 3)]), figure =>
                Near(0, double.Parse(figure, CultureInfo.InvariantCulture), 1e-6)
            );
        }
    }

    [Fact]
    public void A_transition_that_the_model_lacks_is_refused() =>
        Assert.Contains("no move from 'b' to 'c'", Assert.Throws<SojournException>(() => Known.Changed(Hazard("b", "c", 2))).Message);

    private static Changes Hazard(string from, string to, double factor) =>
        new() { Hazards = new Dictionary<(string, string), double> { [(from, to)] = factor } };

    private static Changes Length(string state, double factor) => new() { Lengths = new Dictionary<string, double> { [state] = factor } };

    private static void AssertAgrees(Changes changes, Func<Random, (int Steps, bool ToC)> stayInA)
    {
        var random = new Random(1);
        int[] counts = new int[3];
        for (int path = 0; path < Paths; path++)
        {
            counts[StateAtHorizon(() => stayInA(random))]++;
        }

        foreach ((int count, ForecastRow row) in counts.Zip(Known.Changed(changes).Forecast(Start.From("a"), Horizon).TakeLast(3)))
        {
            WithinMonteCarloError((double)count / Paths, row.Mean, Math.Sqrt(Math.Abs(row.Mean * (1 - row.Mean)) / Paths), row.State);
        }
    }

    private static int StateAtHorizon(Func<(int Steps, bool ToC)> stayInA)
    {
        int time = 0;
        while (time <= Horizon)
        {
            (int steps, bool toC) = stayInA();
            if (time + steps > Horizon)
            {
                return 0;
            }

            if (toC)
            {
                return 2;
            }

            time += steps + 2;
        }

        return 1;
    }
}

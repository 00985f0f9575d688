using CsCheck;
using Sojourn.IO;

namespace Sojourn.Tests;

internal static class Models
{
    public static SemiMarkovPrior TinyPrior => PriorFile.Load(Files.Case("tiny-prior.json"));

    public static SemiMarkovModel Tiny =>
        SemiMarkovModel.Fit(HistoryReader.FromFile(Files.Case("tiny.csv")), new FitOptions { Prior = TinyPrior });

    public static SemiMarkovModel Factory => ModelFile.Load(Files.Case("factory.json"));

    public static SemiMarkovModel Pumps { get; } = ModelFile.Load(Files.Example("pumps.csv"));

    public static SemiMarkovModel Fit(IEnumerable<Stay> stays, FitOptions options = null) =>
        SemiMarkovModel.Fit(Histories.FromStays(stays), options);

    public static SemiMarkovPrior Prior(params (string State, StatePrior Prior)[] states) =>
        new(states.Select(state => KeyValuePair.Create(state.State, state.Prior)));

    public static StatePrior Fixed(HoldingLaw holding, Precision precision, params (string State, double Mass)[] next) =>
        new()
        {
            Holding = holding,
            Precision = precision,
            Next = next.ToDictionary(exit => exit.State, exit => exit.Mass),
        };

    /// <summary>Checks a property on cases that are the same in every run. Each is named by its seed when it fails.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> check)
    {
        for (uint seed = 1; seed <= count; seed++)
        {
            T value = cases.Generate(new PCG(seed, seed), null, out _);
            try
            {
                check(value);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"The property fails for seed {seed}: {Check.Print(value)}", error);
            }
        }
    }

    public static void Near(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(Math.Abs(expected - actual) <= tolerance, $"{what} expected {expected:R} within {tolerance:G3}, but got {actual:R}");

    public static double Variance(this IReadOnlyCollection<double> values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1);
    }
}

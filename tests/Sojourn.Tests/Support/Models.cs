using CsCheck;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>The models that many tests share, short ways to make others, and assertions on numbers.</summary>
internal static class Models
{
    /// <summary>A Monte Carlo estimate may be off by so many standard errors, which chance exceeds 7 times in a million.</summary>
    public const double StandardErrors = 4.5;

    /// <summary>Three states with geometric centring distributions of hazard 0.3, a precision of 2 and a mass of 1 for each exit.</summary>
    public static SemiMarkovPrior TinyPrior => PriorFile.Load(Files.Case("tiny-prior.json"));

    /// <summary>Two short histories under <see cref="TinyPrior"/>, which are few enough to be worked out on paper.</summary>
    public static SemiMarkovModel Tiny =>
        SemiMarkovModel.Fit(HistoryReader.FromFile(Files.Case("tiny.csv")), new FitOptions { Prior = TinyPrior });

    /// <summary>The paper's factory, as a known process.</summary>
    public static SemiMarkovModel Factory => ModelFile.Load(Files.Case("factory.json"));

    /// <summary>The example of the pumps, under the learned prior. It is fitted once.</summary>
    public static SemiMarkovModel Pumps { get; } = ModelFile.Load(Files.Example("pumps.csv"));

    public static SemiMarkovModel Fit(IEnumerable<Stay> stays, FitOptions options = null) =>
        SemiMarkovModel.Fit(Histories.FromStays(stays), options);

    public static SemiMarkovPrior Prior(params (string State, StatePrior Prior)[] states) =>
        new(states.Select(state => KeyValuePair.Create(state.State, state.Prior)));

    /// <summary>A state's prior of which nothing is learned.</summary>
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

    /// <summary>Asserts an absolute difference within a tolerance. NaN is near nothing.</summary>
    public static void Near(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(Math.Abs(expected - actual) <= tolerance, $"{what} expected {expected:R} within {tolerance:G3}, but got {actual:R}");

    /// <summary>Asserts that two figures differ by no more than Monte Carlo error, or by round-off where both are exact.</summary>
    public static void WithinMonteCarloError(double expected, double actual, double standardError, string what = "") =>
        Near(expected, actual, (StandardErrors * standardError) + 1e-12, what);

    /// <summary>The unbiased sample variance.</summary>
    public static double Variance(this IReadOnlyCollection<double> values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1);
    }
}

using Sojourn.Models.Hidden;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>
/// How a hidden state shows itself: a law of observations with a conjugate prior. Derive from it for a law of your own.
/// Rows come one after another, each with a value for every column of the series; a missing value is NaN. It is called from several threads.
/// </summary>
public abstract class Emission
{
    /// <summary>Each column is normal, and independent of the others within a state.</summary>
    public static Emission Normal { get; } = new NormalEmission([], []);

    /// <summary>Each column is a count with a Poisson law.</summary>
    public static Emission Poisson { get; } = new PoissonEmission([], []);

    /// <summary>One column of names. With a state for each name, they are states that may be misread.</summary>
    public static Emission Categorical { get; } = new CategoricalEmission("", [], isMisreading: false);

    /// <summary>The names of one state's parameters. States are told apart by all, and numbered in rising order of the first.</summary>
    public abstract IReadOnlyList<string> Parameters { get; }

    /// <summary>How many sufficient statistics there are. They must be sums over rows.</summary>
    public abstract int Statistics { get; }

    /// <summary>Its name in a model file; null for a user's own, which cannot be restored.</summary>
    internal virtual string? Kind => null;

    /// <summary>Whether the prior is the same for every state, so that they may be put in order.</summary>
    internal virtual bool IsExchangeable => true;

    /// <summary>Adds rows to the statistics.</summary>
    public abstract void Add(ReadOnlySpan<double> rows, Span<double> statistics);

    /// <summary>The log marginal likelihood of the rows behind the statistics. Terms that depend on single rows alone may be left out.</summary>
    public abstract double LogEvidence(ReadOnlySpan<double> statistics);

    /// <summary>Draws the parameters from their posterior.</summary>
    public abstract double[] Draw(ReadOnlySpan<double> statistics, Random random);

    /// <summary>Fills in the log density of each row. That of a missing value is 0.</summary>
    public abstract void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs);

    /// <summary>Draws one row.</summary>
    public abstract double[] Sample(ReadOnlySpan<double> parameters, Random random);

    /// <summary>This law with a weak prior on the scale of some data.</summary>
    internal virtual Emission SuitedTo(Series series, int states) => this;

    /// <summary>A state's statistics before any row.</summary>
    internal virtual double[] Empty(int state) => new double[Statistics];

    /// <summary>The number by which states are ordered.</summary>
    internal virtual double Rank(double[] parameters) => parameters.FirstOrDefault();

    private protected static double Gamma(double shape, Random random) =>
        Math.Max(
            1e-100,
            DirichletSampler.Gamma(Scalar.FromBits((ulong)(random.NextDouble() * ulong.MaxValue)), 0, (Scalar)shape)
                .Value
        );

    private protected static void RequireNumbers(Series series, string kind)
    {
        if (series.Levels is not null)
        {
            throw new SojournException(
                $"--emission {kind} needs numbers, and {Words.Quote(series.Columns[0])} was read as names. Use --emission categorical."
            );
        }
    }
}

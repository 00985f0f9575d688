using Sojourn.Diagnostics;
using Sojourn.Models.Hidden;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>
/// The distribution of what is observed in a hidden state, with a conjugate prior. Derive from it for a distribution of your own.
/// </summary>
/// <remarks>
/// Rows come one after another, each with a value for every column of the series. A missing value is NaN. The methods are called
/// from several threads at once.
/// </remarks>
public abstract class Emission
{
    /// <summary>A gamma draw is at least this, so that it can be divided by and has a logarithm.</summary>
    private const double MinGamma = 1e-100;

    /// <summary>Each column is normal, and independent of the others within a state.</summary>
    public static Emission Normal { get; } = new NormalEmission([], []);

    /// <summary>Each column is a count with a Poisson distribution.</summary>
    public static Emission Poisson { get; } = new PoissonEmission([], []);

    /// <summary>
    /// One column of names. With as many states as names, each state matches one name, which is assumed to be recorded correctly most
    /// of the time.
    /// </summary>
    public static Emission Categorical { get; } = new CategoricalEmission("", [], statesAreLevels: false);

    /// <summary>The names of one state's parameters. States are told apart by all, and numbered in rising order of the first.</summary>
    public abstract IReadOnlyList<string> Parameters { get; }

    /// <summary>How many sufficient statistics there are. They must be sums over rows.</summary>
    public abstract int Statistics { get; }

    /// <summary>Its name in a model file; null for a user's own, which cannot be restored.</summary>
    internal virtual string? Kind => null;

    /// <summary>Whether the prior is the same for every state, so that the states may be put in order.</summary>
    internal virtual bool IsExchangeable => true;

    /// <summary>Adds rows to the statistics.</summary>
    public abstract void Add(ReadOnlySpan<double> rows, Span<double> statistics);

    /// <summary>
    /// The log marginal likelihood of the rows behind the statistics. Terms that depend on single rows alone may be left out.
    /// </summary>
    public abstract double LogEvidence(ReadOnlySpan<double> statistics);

    /// <summary>Draws the parameters from their posterior.</summary>
    public abstract double[] Draw(ReadOnlySpan<double> statistics, Random random);

    /// <summary>Fills in the log density of each row. That of a missing value is 0.</summary>
    public abstract void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs);

    /// <summary>Draws one row.</summary>
    public abstract double[] Sample(ReadOnlySpan<double> parameters, Random random);

    /// <summary>This distribution for the columns of a series, with a weak prior on the scale of its values.</summary>
    internal virtual Emission SuitedTo(Series series, int states) => this;

    /// <summary>Refuses a series with a value that this distribution cannot give.</summary>
    internal virtual void RequirePossibleValues(Series series) { }

    /// <summary>A state's statistics before any row.</summary>
    internal virtual double[] InitialStatistics(int state) => new double[Statistics];

    /// <summary>The number by which states are ordered.</summary>
    internal virtual double SortKey(double[] parameters) => parameters.FirstOrDefault();

    /// <summary>Draws a gamma variable of rate 1.</summary>
    private protected static double DrawGamma(double shape, Random random)
    {
        Scalar key = Scalar.FromBits((ulong)(random.NextDouble() * ulong.MaxValue));
        return Math.Max(MinGamma, DirichletSampler.Gamma(key, 0, (Scalar)shape).Value);
    }

    /// <summary>Refuses a series of names.</summary>
    /// <param name="series">The rows.</param>
    /// <param name="member">The name of the static property by which a user chose this emission.</param>
    private protected static void RequireNumbers(Series series, string member)
    {
        if (series.Levels is not null)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Mention(member)} needs numbers, and {Words.Quote(series.Columns[0])} was read as names. "
                    + $"Use {Mention(nameof(Categorical))}."
            );
        }
    }

    /// <summary>The option set to one of the static properties of this class, for a message.</summary>
    private protected static OptionMention Mention(string member) => Option.Emission.SetToMember($"{nameof(Emission)}.{member}");
}

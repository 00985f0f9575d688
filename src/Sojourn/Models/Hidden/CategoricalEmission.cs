using Sojourn.Diagnostics;
using Sojourn.Models.Urns;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>
/// One column of names under a Dirichlet prior. A value is a place among the levels. The statistics are the count of each level, and
/// the parameters are their probabilities.
/// </summary>
/// <param name="column">The column's name.</param>
/// <param name="levels">The names that it holds.</param>
/// <param name="statesAreLevels">Whether each state matches one level, which is recorded correctly most of the time.</param>
internal sealed class CategoricalEmission(string column, string[] levels, bool statesAreLevels) : Emission
{
    public const string KindName = "categorical";

    /// <summary>The balls that a state's own level has beyond the one that all levels share.</summary>
    private const double OwnLevelBalls = 8;

    public override IReadOnlyList<string> Parameters { get; } = [.. levels.Select(level => $"{column}={level}")];

    public override int Statistics => levels.Length;

    internal override string Kind => KindName;

    internal override bool IsExchangeable => !statesAreLevels;

    private double BallsPerLevel => statesAreLevels ? 1.0 / levels.Length : 1;

    /// <summary>The levels behind the names of the parameters.</summary>
    public static string[] LevelsOf(IEnumerable<string> parameters, string column) =>
        [.. parameters.Select(name => name[Math.Min(name.Length, column.Length + 1)..])];

    public override void Add(ReadOnlySpan<double> rows, Span<double> statistics)
    {
        foreach (double level in rows)
        {
            if (!double.IsNaN(level))
            {
                statistics[(int)level]++;
            }
        }
    }

    public override double LogEvidence(ReadOnlySpan<double> statistics)
    {
        double[] masses = new double[levels.Length];
        Array.Fill(masses, BallsPerLevel);
        return PolyaUrn.LogProbability(masses, statistics.ToArray());
    }

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random)
    {
        double[] weights = new double[statistics.Length];
        for (int level = 0; level < weights.Length; level++)
        {
            weights[level] = DrawGamma(BallsPerLevel + statistics[level], random);
        }

        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        double[] logProbabilities = Array.ConvertAll(parameters.ToArray(), Math.Log);
        for (int row = 0; row < logs.Length; row++)
        {
            logs[row] = double.IsNaN(rows[row]) ? 0 : logProbabilities[(int)rows[row]];
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random) => [Weights.Pick(parameters, random)];

    internal override Emission SuitedTo(Series series, int states)
    {
        if (series.Levels is not string[] names)
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Mention(nameof(Categorical))} needs one column of names, and {Words.List(series.Columns)} was read as numbers. "
                    + $"List it in {Option.Categorical}."
            );
        }

        return new CategoricalEmission(series.Columns[0], names, statesAreLevels: states == names.Length && states > 1);
    }

    internal override double[] InitialStatistics(int state)
    {
        double[] counts = new double[levels.Length];
        if (statesAreLevels)
        {
            counts[state] = OwnLevelBalls;
        }

        return counts;
    }

    /// <summary>The mean place among the levels.</summary>
    internal override double SortKey(double[] parameters) => parameters.Select((probability, level) => probability * level).Sum();
}

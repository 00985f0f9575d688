using Sojourn.Models.Urns;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>One column of names under a Dirichlet prior. Its statistics are the count of each, and its parameters their probabilities.</summary>
/// <param name="column">The column.</param>
/// <param name="levels">The names.</param>
/// <param name="isMisreading">Whether the states are those names, each mostly read as itself.</param>
internal sealed class CategoricalEmission(string column, string[] levels, bool isMisreading) : Emission
{
    /// <summary>The balls that a state's own name has beyond the one that all names share.</summary>
    private const double OwnBalls = 8;

    public override IReadOnlyList<string> Parameters { get; } = [.. levels.Select(level => $"{column}={level}")];

    public override int Statistics => levels.Length;

    internal override string Kind => "categorical";

    internal override bool IsExchangeable => !isMisreading;

    private double Balls => isMisreading ? 1.0 / levels.Length : 1;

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

    public override double LogEvidence(ReadOnlySpan<double> statistics) =>
        UrnPosterior.LogExitEvidence([.. levels.Select(_ => Balls)], statistics.ToArray());

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random)
    {
        double[] weights = [.. statistics.ToArray().Select(count => Gamma(Balls + count, random))];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        double[] own = Array.ConvertAll(parameters.ToArray(), Math.Log);
        for (int row = 0; row < logs.Length; row++)
        {
            logs[row] = double.IsNaN(rows[row]) ? 0 : own[(int)rows[row]];
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random) => [Weights.Pick(parameters, random)];

    internal override Emission SuitedTo(Series series, int states) =>
        series.Levels is string[] names
            ? new CategoricalEmission(series.Columns[0], names, isMisreading: states == names.Length && states > 1)
            : throw new SojournException(
                $"--emission categorical needs one column of names, and {Words.List(series.Columns)} was read as numbers. List it in --categorical."
            );

    internal override double[] Empty(int state) => [.. levels.Select((_, level) => isMisreading && level == state ? OwnBalls : 0)];

    internal override double Rank(double[] parameters) => parameters.Select((chance, level) => chance * level).Sum();
}

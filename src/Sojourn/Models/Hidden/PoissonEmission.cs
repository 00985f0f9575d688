using MathNet.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>Poisson columns, whose rates are exponential about the given means. Its statistics are the count of rows and their sum.</summary>
internal sealed class PoissonEmission(IReadOnlyList<string> columns, double[] means) : Emission
{
    public override IReadOnlyList<string> Parameters { get; } = [.. columns.Select(name => $"rate of {name}")];

    public override int Statistics => 2 * columns.Count;

    internal override string Kind => "poisson";

    public override void Add(ReadOnlySpan<double> rows, Span<double> statistics)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            if (!double.IsNaN(rows[i]))
            {
                statistics[2 * (i % means.Length)]++;
                statistics[(2 * (i % means.Length)) + 1] += rows[i];
            }
        }
    }

    public override double LogEvidence(ReadOnlySpan<double> statistics)
    {
        double log = 0;
        for (int column = 0; column < means.Length; column++)
        {
            double shape = 1 + statistics[(2 * column) + 1];
            log +=
                SpecialFunctions.GammaLn(shape)
                - (shape * Math.Log((1 / means[column]) + statistics[2 * column]))
                - Math.Log(means[column]);
        }

        return log;
    }

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random) =>
        [.. statistics.ToArray().Chunk(2).Select((own, column) => Gamma(1 + own[1], random) / ((1 / means[column]) + own[0]))];

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        logs.Clear();
        for (int column = 0; column < means.Length; column++)
        {
            double rate = parameters[column],
                logRate = Math.Log(rate);
            for (int row = 0; row < logs.Length; row++)
            {
                logs[row] += rows[(row * means.Length) + column] is double count and not double.NaN
                    ? (count * logRate) - rate - SpecialFunctions.FactorialLn((int)count)
                    : 0;
            }
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random) =>
        [.. parameters.ToArray().Select(rate => (double)MathNet.Numerics.Distributions.Poisson.Sample(random, Math.Min(rate, 2e9)))];

    internal override Emission SuitedTo(Series series, int states)
    {
        RequireNumbers(series, Kind);
        return new PoissonEmission(
            series.Columns,
            [
                .. series.Columns.Select(
                    (name, column) =>
                        series.Known(column).Where(value => value is < 0 or > 1e9 || value != Math.Floor(value)).ToArray()
                            is [double odd, ..]
                            ? throw new SojournException(
                                $"--emission poisson needs counts from 0 to a billion, and {Words.Quote(name)} holds {Words.Number(odd)}. Use --emission normal."
                            )
                            : Math.Max(0.01, series.Known(column).Average())
                ),
            ]
        );
    }
}

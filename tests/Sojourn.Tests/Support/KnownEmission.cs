using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace Sojourn.Tests;

/// <summary>A user's own emission, with nothing to learn: what is observed in state i is normal with mean i.</summary>
internal sealed class KnownEmission(double sd) : Emission
{
    public override IReadOnlyList<string> Parameters => ["mean"];

    public override int Statistics => 1;

    public double Density(int state, double value) => double.IsNaN(value) ? 1 : Gaussian.PDF(state, sd, value);

    public override void Add(ReadOnlySpan<double> rows, Span<double> statistics) { }

    public override double LogEvidence(ReadOnlySpan<double> statistics) => throw new NotSupportedException();

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random) => statistics.ToArray();

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            logs[row] = Math.Log(Density((int)parameters[0], rows[row]));
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random) => [Gaussian.Sample(random, parameters[0], sd)];

    /// <summary>A state's one statistic, and so its one parameter, is its own number.</summary>
    internal override double[] InitialStatistics(int state) => [state];
}

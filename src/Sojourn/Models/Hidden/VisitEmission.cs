namespace Sojourn.Models.Hidden;

/// <summary>
/// A visit shows the true state, so nothing is learned. A state's one statistic and one parameter are both its own place among the
/// names that were seen. A state that no visit shows has a place that matches no row.
/// </summary>
/// <param name="stateOfName">The model's number of each name that was seen.</param>
internal sealed class VisitEmission(int[] stateOfName) : Emission
{
    public const string KindName = "visits";

    public override IReadOnlyList<string> Parameters => [];

    public override int Statistics => 1;

    internal override string Kind => KindName;

    internal override bool IsExchangeable => false;

    public override void Add(ReadOnlySpan<double> rows, Span<double> statistics) { }

    public override double LogEvidence(ReadOnlySpan<double> statistics) => 0;

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random) => statistics.ToArray();

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        double ownName = parameters[0];
        for (int row = 0; row < logs.Length; row++)
        {
            bool isPossible = double.IsNaN(rows[row]) || rows[row] == ownName;
            logs[row] = isPossible ? 0 : double.NegativeInfinity;
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random) => parameters.ToArray();

    internal override double[] InitialStatistics(int state) => [Array.IndexOf(stateOfName, state)];
}

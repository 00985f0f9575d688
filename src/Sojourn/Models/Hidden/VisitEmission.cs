namespace Sojourn.Models.Hidden;

/// <summary>A visit shows the true state. Nothing is learned: in place of statistics and parameters, each state keeps its own place among the names seen.</summary>
internal sealed class VisitEmission(int[] stateOfName) : Emission
{
    public override IReadOnlyList<string> Parameters => [];

    public override int Statistics => 1;

    internal override string Kind => "visits";

    internal override bool IsExchangeable => false;

    public override void Add(ReadOnlySpan<double> rows, Span<double> statistics) { }

    public override double LogEvidence(ReadOnlySpan<double> statistics) => 0;

    public override double[] Draw(ReadOnlySpan<double> statistics, Random random) => statistics.ToArray();

    public override void LogDensities(ReadOnlySpan<double> parameters, ReadOnlySpan<double> rows, Span<double> logs)
    {
        for (int row = 0; row < logs.Length; row++)
        {
            logs[row] = double.IsNaN(rows[row]) || rows[row] == parameters[0] ? 0 : double.NegativeInfinity;
        }
    }

    public override double[] Sample(ReadOnlySpan<double> parameters, Random random) => parameters.ToArray();

    internal override double[] Empty(int state) => [Array.IndexOf(stateOfName, state)];
}

using Sojourn.Numerics;

namespace Sojourn.Distributions;

/// <summary>A distribution on finitely many lengths, given by their weights on any scale.</summary>
internal sealed class TableLaw : HoldingLaw
{
    /// <summary>The weights of the lengths 1, 2, 3, …</summary>
    private readonly double[] weights;

    /// <summary>At index t, the total weight of the lengths above t.</summary>
    private readonly double[] weightAbove;

    public TableLaw(double[] weights)
    {
        this.weights = weights;
        weightAbove = new double[weights.Length + 1];
        for (int t = weights.Length - 1; t >= 0; t--)
        {
            weightAbove[t] = weightAbove[t + 1] + weights[t];
        }
    }

    internal override double LogSurvive(int step)
    {
        if (step >= weights.Length || weightAbove[step] == 0)
        {
            return double.NegativeInfinity;
        }

        double oddsOfEnding = weights[step - 1] / weightAbove[step];
        return -LaneMath.Log1P(oddsOfEnding);
    }

    private protected override double LogSurvivalAt(int steps) => Math.Log(weightAbove[Math.Min(steps, weights.Length)] / weightAbove[0]);
}

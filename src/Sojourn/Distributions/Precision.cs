using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>
/// The beta-Stacy precision c(t): how firmly the prior holds to its centring distribution at each step. A number converts to it.
/// </summary>
public sealed class Precision
{
    private readonly Func<int, double> atStep;

    private Precision(Func<int, double> atStep, double[]? values)
    {
        this.atStep = atStep;
        Values = values;
    }

    /// <summary>A precision so high that no data move the distribution from its centre, which makes the model parametric.</summary>
    internal static Precision Rigid { get; } = 1e300;

    /// <summary>The precisions by step as a file lists them, or null for a function, which no file can hold.</summary>
    internal double[]? Values { get; }

    /// <summary>The precision at a step, counted from 1.</summary>
    public double this[int step] => atStep(step);

    /// <summary>The same precision at every step.</summary>
    public static implicit operator Precision(double value) => ByStep(value);

    /// <summary>The precisions at steps 1, 2, 3, …; the last one repeats.</summary>
    public static Precision ByStep(params IEnumerable<double> values)
    {
        double[] byStep = [.. values.Select(Checked)];
        if (byStep.Length == 0)
        {
            throw new SojournException(ErrorCode.InvalidPrior, $"A list of precisions needs at least one value.");
        }

        return new Precision(step => byStep[Math.Clamp(step, 1, byStep.Length) - 1], byStep);
    }

    /// <summary>Any function of the step. A model with such a prior cannot be saved.</summary>
    public static Precision Of(Func<int, double> function) => new(step => Checked(function(step)), values: null);

    private static double Checked(double value)
    {
        if (!double.IsFinite(value) || value <= 0)
        {
            throw new SojournException(ErrorCode.InvalidPrior, $"A precision must be a number above 0, not {Words.Number(value)}.");
        }

        return value;
    }
}

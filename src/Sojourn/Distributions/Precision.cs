using Sojourn.Wording;

namespace Sojourn;

/// <summary>The beta-Stacy precision c(t): how firmly the prior holds to its centring law at each step. A number converts to it.</summary>
public sealed class Precision
{
    private readonly Func<int, double> at;

    private Precision(Func<int, double> at, double[]? values) => (this.at, Values) = (at, values);

    /// <summary>So firm that the law is its centre: a parametric model.</summary>
    internal static Precision Rigid { get; } = 1e300;

    /// <summary>The list by which a file holds it, or null for a function.</summary>
    internal double[]? Values { get; }

    /// <summary>The precision at a step, counted from 1.</summary>
    public double this[int step] => at(step);

    /// <summary>The same precision at every step.</summary>
    public static implicit operator Precision(double value) => ByStep(value);

    /// <summary>The precisions at steps 1, 2, 3, …; the last one repeats.</summary>
    public static Precision ByStep(params IEnumerable<double> values)
    {
        double[] list = [.. values.Select(Checked)];
        return list.Length > 0
            ? new Precision(step => list[Math.Clamp(step, 1, list.Length) - 1], list)
            : throw new SojournException("A list of precisions needs at least one value.");
    }

    /// <summary>Any function of the step. A model with such a prior cannot be saved.</summary>
    public static Precision Of(Func<int, double> function) => new(step => Checked(function(step)), null);

    private static double Checked(double value) =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new SojournException($"A precision must be a number above 0, not {Words.Number(value)}.");
}

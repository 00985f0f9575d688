using Sojourn.Estimation;
using Sojourn.Numerics;

namespace Sojourn.Models.Panel;

/// <summary>What a fit to visits learned, which is what a model file keeps.</summary>
/// <param name="Terms">What the coefficients mean.</param>
/// <param name="Samples">Draws of the coefficients, which have equal weight.</param>
/// <param name="GroupScales">By transition, the standard deviation of a group's effect.</param>
/// <param name="HasSettled">Whether Newton's method reached the mode.</param>
internal sealed record PanelPosterior(PanelTerms Terms, double[][] Samples, double[] GroupScales, bool HasSettled)
{
    public double[] Mean { get; } = [.. Samples[0].Select((_, column) => Samples.Average(sample => sample[column]))];

    /// <summary>By state, the mean clock at which its stays began.</summary>
    public int[] EntryClocks { get; init; } = new int[Terms.StateCount];

    /// <summary>A transition's block of coefficients in a point.</summary>
    public ReadOnlySpan<double> BlockOf(double[] point, int transition) => point.AsSpan(transition * Terms.BlockLength, Terms.BlockLength);

    /// <summary>The posterior of a function of the coefficients.</summary>
    public Estimate Of(Func<double[], double> function, DrawOptions options) =>
        Estimate.FromDraws<Scalar>([.. Samples.Select(function)], options, withMedian: false, new double[Samples.Length]);
}

namespace Sojourn.Models.Hidden;

/// <summary>The conjugate prior of a normal distribution. The variance σ² is inverse-gamma, and the mean is normal given it.</summary>
/// <param name="Centre">The mean of the mean.</param>
/// <param name="Weight">How many values that centre is worth: the mean's variance is σ²/Weight.</param>
/// <param name="Shape">The shape of σ².</param>
/// <param name="Scale">The scale of σ².</param>
internal readonly record struct NormalInverseGamma(double Centre, double Weight, double Shape, double Scale)
{
    /// <summary>The posterior after so many values, whose differences from the centre have this sum and sum of squares.</summary>
    public NormalInverseGamma After(double count, double sum, double squares)
    {
        double weight = Weight + count;

        // Round-off can take the difference below zero.
        double residualSquares = Math.Max(0, squares - (sum * sum / weight));
        return new NormalInverseGamma(Centre + (sum / weight), weight, Shape + (count / 2), Scale + (residualSquares / 2));
    }
}

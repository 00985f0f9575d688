namespace Sojourn.Covariates;

/// <summary>One column of the design matrix: a numeric covariate, or the indicator of one level of a categorical one.</summary>
/// <param name="Name">What the effects call it, such as "age" or "sex=M".</param>
/// <param name="Level">The level, or null for a numeric covariate.</param>
/// <param name="Centre">Its mean over the stays.</param>
/// <param name="Scale">What it is divided by, so that one prior suits every coefficient.</param>
internal sealed record Term(string Name, string? Level, double Centre, double Scale)
{
    /// <summary>A value is taken to lie at most this many scales from the centre.</summary>
    private const double MaxStandardised = 1e3;

    /// <summary>The term's value for one value of its covariate.</summary>
    /// <param name="text">The value as text. An empty one is missing, and counts as the average.</param>
    /// <param name="number">The same as a number, which only a numeric covariate uses.</param>
    public double Encode(string text, double number)
    {
        if (text.Length == 0)
        {
            return 0;
        }

        double value = number;
        if (Level is not null)
        {
            value = Level.Equals(text, StringComparison.OrdinalIgnoreCase) ? 1 : 0;
        }

        return Math.Clamp((value - Centre) / Scale, -MaxStandardised, MaxStandardised);
    }
}

using Sojourn.Covariates;
using Sojourn.Wording;

namespace Sojourn.Models;

/// <summary>Puts effects in a form for reading.</summary>
internal static class RoundAmounts
{
    /// <summary>Rescales each numeric covariate's effect to the power of ten that is nearest to its standard deviation.</summary>
    public static EffectRow[] Of(Design design, IEnumerable<EffectRow> effects)
    {
        IEnumerable<Term> numeric = design.Terms.Where(term => term.Level is null);
        Dictionary<string, double> amounts = numeric.ToDictionary(term => term.Name, term => NearestPowerOfTen(term.Scale));
        return [.. effects.Select(row => amounts.TryGetValue(row.Covariate, out double amount) ? Rescale(row, amount) : row)];
    }

    private static double NearestPowerOfTen(double value) => Math.Pow(10, Math.Round(Math.Log10(value)));

    private static EffectRow Rescale(EffectRow row, double amount) =>
        row with
        {
            Covariate = $"{row.Covariate} +{Words.Number(amount)}",
            Mean = amount * row.Mean,
            Lower = amount * row.Lower,
            Upper = amount * row.Upper,
        };
}

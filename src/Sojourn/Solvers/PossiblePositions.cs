using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>Places subjects whose state was not seen, for one simulation.</summary>
internal static class PossiblePositions
{
    /// <summary>The probabilities of a saved subject's positions add up to 1 within so many decimals.</summary>
    private const int Decimals = 5;

    /// <summary>Shares like subjects at random among their positions, whose weights add up to their number.</summary>
    /// <returns>The place of each position that gets any, and how many.</returns>
    public static IEnumerable<(int Place, double Count)> Draw(Position[] possible, Random random)
    {
        double[] weights = Array.ConvertAll(possible, position => position.Weight);
        double remaining = weights.Sum();
        double count = Math.Round(remaining, Decimals);
        if (count == 1)
        {
            yield return (Weights.Pick(weights, random), 1);
            yield break;
        }

        // A fractional number is rounded at random, which keeps its mean.
        count = Math.Floor(count + random.NextDouble());
        for (int place = 0; place < weights.Length && count > 0; place++)
        {
            bool takesRest = place == weights.Length - 1 || weights[place] >= remaining;
            double taken = takesRest ? count : Binomials.Draw(count, weights[place] / remaining, random);
            remaining -= weights[place];
            count -= taken;
            if (taken > 0)
            {
                yield return (place, taken);
            }
        }
    }
}

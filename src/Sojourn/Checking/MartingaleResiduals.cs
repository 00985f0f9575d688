using Sojourn.Data;
using Sojourn.Hazards;

namespace Sojourn.Checking;

/// <summary>
/// A stay answers uncorrelated yes-or-no questions: whether it ends at each step and, if it does, whether by the first exit, by the
/// second, and so on. A residual is one such answer less its expectation under the model.
/// </summary>
/// <param name="Stay">The stay's index.</param>
/// <param name="State">Its state.</param>
/// <param name="Exit">The exit that the question is about, or null for the question of ending at all, summed over the steps.</param>
/// <param name="Value">The outcome less its expectation.</param>
/// <param name="Variance">Its variance under the model.</param>
internal readonly record struct Residual(int Stay, int State, int? Exit, double Value, double Variance)
{
    /// <summary>What residuals that answer the same question have in common.</summary>
    public (int State, int? Exit) Component => (State, Exit);
}

/// <summary>Works out the residuals of a checked model's stays.</summary>
internal static class MartingaleResiduals
{
    /// <summary>The residuals, in the order of their stays.</summary>
    public static Residual[] Of(Checker checker)
    {
        TimedStay[] stays = checker.Stays;
        StateHazards HazardsOf(int i) => checker.Model.KernelOf(stays[i].Key.Profile)[checker.StateOf(stays[i])];

        var residuals = new List<Residual>();
        foreach (IGrouping<StateHazards, int> alike in checker.InformativeStays().GroupBy(HazardsOf))
        {
            PredictiveHazards predictive = alike.Key.Predictive(alike.Max(i => stays[i].Key.Steps));
            double[] expected = predictive.Accumulate(predictive.Hazard);
            double[] variance = predictive.Accumulate(step => predictive.Hazard(step) * predictive.Survive[step]);
            foreach (int i in alike)
            {
                StayKey key = checker.KeyOf(stays[i]);
                double ended = key.IsCensored ? 0 : 1;
                double value = ended - expected[key.Steps] + expected[key.Entry];
                residuals.Add(new Residual(i, key.State, Exit: null, value, variance[key.Steps] - variance[key.Entry]));
                if (!key.IsCensored)
                {
                    residuals.AddRange(OfExits(i, key, alike.Key.Exits, predictive));
                }
            }
        }

        return [.. residuals.OrderBy(residual => residual.Stay)];
    }

    /// <summary>Each exit up to the one taken, given that no earlier one was. The last exit is then certain, and has no residual.</summary>
    private static IEnumerable<Residual> OfExits(int stay, StayKey key, int[] exits, PredictiveHazards predictive)
    {
        double remaining = predictive.Hazard(key.Steps);
        for (int exit = 0; exit < exits.Length - 1; exit++)
        {
            if (exits[exit] > key.Next || !(remaining > 0))
            {
                yield break;
            }

            double hazard = predictive.Exit[exit][key.Steps];
            double probability = Math.Min(1, hazard / remaining);
            double taken = exits[exit] == key.Next ? 1 : 0;
            yield return new Residual(stay, key.State, exit, taken - probability, probability * (1 - probability));
            remaining -= hazard;
        }
    }
}

namespace Sojourn.Hazards;

/// <summary>A stay that follows one of several sets of hazards, such as those of a population's covariate profiles.</summary>
/// <param name="components">Hazards with the same exits.</param>
/// <param name="weights">The share of new stays that follows each, on any scale.</param>
internal sealed class HazardMixture(StateHazards[] components, double[] weights)
{
    /// <summary>Keeps the weights' total above zero after every component has surely ended.</summary>
    private const double MinWeight = 1e-200;

    // How far a quantile is sought. A step costs far more where hyper-parameters must be averaged over.
    private const int MaxMixedSteps = 4096;
    private const int MaxConjugateSteps = 1 << 18;

    public static HazardMixture Of(StateHazards only) => new([only], [1]);

    /// <summary>The hazards of such a stay. The weights shift with its age, toward the components that last longer.</summary>
    public PredictiveHazards Predictive(int steps)
    {
        PredictiveHazards[] parts = Array.ConvertAll(components, component => component.Predictive(steps));
        if (parts.Length == 1)
        {
            return parts[0];
        }

        var mixed = new PredictiveHazards(steps, parts[0].Exit.Length);
        double[] surviving = [.. weights];
        for (int step = 1; step <= steps; step++)
        {
            double total = surviving.Sum();
            for (int part = 0; part < parts.Length; part++)
            {
                double share = surviving[part] / total;
                for (int exit = 0; exit < mixed.Exit.Length; exit++)
                {
                    mixed.Exit[exit][step] += share * parts[part].Exit[exit][step];
                }

                mixed.Survive[step] += share * parts[part].Survive[step];
                surviving[part] = (share * parts[part].Survive[step]) + MinWeight;
            }
        }

        return mixed;
    }

    /// <summary>The step by which a share of stays has ended, or null if that is never or far beyond the data.</summary>
    public int? Quantile(double share)
    {
        StateHazards first = components[0];
        if (first.IsAbsorbing)
        {
            return null;
        }

        // Most stays are short, so ever longer tables are tried.
        int affordable = first.Uncertainty == Uncertainty.Mixed ? MaxMixedSteps : MaxConjugateSteps;
        int furthest = Math.Max(affordable, 4 * first.LongestStaySeen);
        for (int steps = 16; steps <= furthest; steps *= 4)
        {
            if (Predictive(steps).Quantile(share) is int step)
            {
                return step;
            }
        }

        return null;
    }
}

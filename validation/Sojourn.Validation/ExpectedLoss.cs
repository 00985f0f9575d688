namespace Sojourn.Validation;

/// <summary>
/// A held-out loss that needs no held-out data: the expected negative log probability of a new stay's length under the true
/// distribution. The stay is censored after <see cref="MaxSteps"/> steps.
/// </summary>
internal static class ExpectedLoss
{
    private const int MaxSteps = 60;

    /// <summary>Keeps the loss finite where a model gives a length no probability.</summary>
    private const double MinProbability = 1e-300;

    public static double Of(SemiMarkovModel model, TrueDistribution truth) => Of(SurvivalOf(model), truth);

    public static double Of(Func<int, double> survival, TrueDistribution truth)
    {
        double loss = 0;
        for (int step = 1; step <= MaxSteps + 1; step++)
        {
            loss -= Probability(truth.Survival, step) * Math.Log(Math.Max(MinProbability, Probability(survival, step)));
        }

        return loss;
    }

    /// <summary>A model's posterior mean survival, up to <see cref="MaxSteps"/>.</summary>
    public static Func<int, double> SurvivalOf(SemiMarkovModel model)
    {
        Answer<HoldingRow> rows = model.Holding(MaxSteps, Replication.DrawOnOneThread with { Draws = 200 });
        return step => step == 0 ? 1 : rows[step - 1].Survival;
    }

    /// <summary>The probability of ending at a step. The step after <see cref="MaxSteps"/> stands for all later ones.</summary>
    private static double Probability(Func<int, double> survival, int step) =>
        step > MaxSteps ? survival(MaxSteps) : survival(step - 1) - survival(step);
}

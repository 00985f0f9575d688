using Sojourn.Data;
using Sojourn.Hazards;

namespace Sojourn.Models.Hidden;

/// <summary>One state's predictive hazards in logarithms, as tables that <see cref="LikeliestPath"/> reads at any step of a stay.</summary>
internal sealed class LogHazards
{
    /// <summary>The steps of a stay are counted from 1, which leaves this place for the average hazards of a stay of unknown age.</summary>
    public const int UnknownStep = 0;

    /// <summary>Added to each probability, so that no path is ruled out.</summary>
    private const double MinProbability = 1e-40;

    private readonly double[] logSurvive;
    private readonly double[][] logExit;

    /// <param name="hazards">The state's posterior.</param>
    /// <param name="maxSteps">The most steps of any series.</param>
    public LogHazards(StateHazards hazards, int maxSteps)
    {
        Exits = hazards.Exits;
        if (hazards.IsAbsorbing)
        {
            logSurvive = [0];
            logExit = [];
            return;
        }

        RiskTable risk = hazards.Risk!;
        PredictiveHazards predictive = hazards.Predictive(Math.Min(maxSteps, (2 * risk.LongestStay) + 1));

        // The average hazard is the transitions per step at risk. Each exit, and survival, counts once more than it was seen.
        double outcomes = risk.Exposure + risk.Transitions.Sum() + Exits.Length + 1;
        for (int exit = 0; exit < Exits.Length; exit++)
        {
            predictive.Exit[exit][UnknownStep] = (risk.Transitions[exit] + 1) / outcomes;
        }

        predictive.Survive[UnknownStep] = 1 - predictive.Hazard(UnknownStep);
        logSurvive = Logs(predictive.Survive);
        logExit = Array.ConvertAll(predictive.Exit, Logs);
    }

    public int[] Exits { get; }

    /// <summary>The last step in the tables. Its hazards go on at all later steps.</summary>
    public int LastStep => logSurvive.Length - 1;

    public double LogSurvive(int step) => logSurvive[step];

    public double LogExit(int exit, int step) => logExit[exit][step];

    private static double[] Logs(double[] probabilities) =>
        Array.ConvertAll(probabilities, probability => Math.Log(probability + MinProbability));
}

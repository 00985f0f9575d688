namespace Sojourn.Distributions;

/// <summary>A law given by its hazards, such as a posterior mean or a draw.</summary>
/// <param name="logGoOn">log(1 − hazard) by step.</param>
/// <param name="ownSteps">The step beyond which a mean is closed with the other law.</param>
/// <param name="beyond">That law.</param>
internal sealed class HazardLaw(Func<int, double> logGoOn, int ownSteps, HoldingLaw beyond) : HoldingLaw
{
    private readonly List<double> logSurvival = [0];

    internal override double LogSurvive(int step) => logGoOn(step);

    internal override double MeanRemaining(int age)
    {
        double sum = 0,
            survival = 1;
        for (; age < ownSteps && survival > 1e-18; survival *= Math.Exp(logGoOn(++age)))
        {
            sum += survival;
        }

        return sum + (survival * beyond.MeanRemaining(age));
    }

    private protected override double LogSurvivalAt(int steps)
    {
        lock (logSurvival)
        {
            while (logSurvival.Count <= steps && double.IsFinite(logSurvival[^1]))
            {
                logSurvival.Add(logSurvival[^1] + logGoOn(logSurvival.Count));
            }

            return logSurvival[Math.Min(steps, logSurvival.Count - 1)];
        }
    }
}

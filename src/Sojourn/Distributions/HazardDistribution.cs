namespace Sojourn.Distributions;

/// <summary>A holding-time distribution that is given by its hazards, such as a posterior mean or a posterior draw.</summary>
/// <param name="logStepSurvival">log(1 − hazard) at each step.</param>
/// <param name="summedSteps">A mean sums these hazards up to this step, and takes the remainder from the tail.</param>
/// <param name="tail">The distribution that stands in for this one beyond that step.</param>
internal sealed class HazardDistribution(Func<int, double> logStepSurvival, int summedSteps, HoldingLaw tail) : HoldingLaw
{
    /// <summary>The log survival after 0, 1, 2, … steps, as far as it has been asked for. It ends once survival is zero.</summary>
    private readonly List<double> logSurvival = [0];

    internal override double LogSurvive(int step) => logStepSurvival(step);

    internal override double MeanRemaining(int age)
    {
        double sum = 0;
        double survival = 1;
        int step = age;
        while (step < summedSteps && survival > NegligibleSurvival)
        {
            sum += survival;
            step++;
            survival *= Math.Exp(logStepSurvival(step));
        }

        return sum + (survival * tail.MeanRemaining(step));
    }

    private protected override double LogSurvivalAt(int steps)
    {
        lock (logSurvival)
        {
            while (logSurvival.Count <= steps && double.IsFinite(logSurvival[^1]))
            {
                int nextStep = logSurvival.Count;
                logSurvival.Add(logSurvival[^1] + logStepSurvival(nextStep));
            }

            return logSurvival[Math.Min(steps, logSurvival.Count - 1)];
        }
    }
}

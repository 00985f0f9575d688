using Sojourn.Diagnostics;
using Sojourn.Distributions;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>A holding-time distribution: the distribution of the length of a stay, on the steps 1, 2, 3, …</summary>
public abstract class HoldingLaw
{
    /// <summary>How far from 1 the sum of a user's probabilities may be.</summary>
    internal const double SumTolerance = 1e-6;

    /// <summary>A term below this share of a sum is too small to change it in double precision.</summary>
    private protected const double NegligibleShare = 1e-17;

    /// <summary>A stay is followed step by step until its survival falls to this.</summary>
    private protected const double NegligibleSurvival = 1e-18;

    private protected HoldingLaw() { }

    /// <summary>The mean length in steps.</summary>
    public double Mean => MeanRemaining(0);

    /// <summary>The family and parameters by which a prior file names this distribution, or null where it has none.</summary>
    internal LawName? Name { get; private protected init; }

    /// <summary>A stay ends at each step with probability <paramref name="p"/>.</summary>
    public static HoldingLaw Geometric(double p)
    {
        Require(p is >= 1e-12 and <= 1, "A geometric law's p must be above 0 and at most 1", p);
        return new GeometricLaw(p) { Name = new("geometric", ("p", p)) };
    }

    /// <summary>The discrete Weibull distribution of Nakagawa and Osaki: a stay outlasts t steps with probability q^(t^k).</summary>
    public static HoldingLaw DiscreteWeibull(double q, double k)
    {
        Require(q is > 0 and < 1, "A Weibull law's q must lie between 0 and 1", q);
        Require(k is >= 0.01 and <= 1000, "A Weibull law's k must lie between 0.01 and 1000", k);

        // q^(t^k) = exp(−(t/scale)^k), where scale^−k = −log q.
        double logScale = -Math.Log(-Math.Log(q)) / k;
        return new WeibullDistribution(logScale, shape: k) { Name = new("weibull", ("q", q), ("k", k)) };
    }

    /// <summary>One step plus a Poisson number with mean <paramref name="lambda"/>.</summary>
    public static HoldingLaw Poisson(double lambda)
    {
        Require(lambda is > 0 and <= Limits.MaxStaySteps, "A Poisson law's lambda must be above 0 and at most a million", lambda);
        return new PoissonDistribution(lambda) { Name = new("poisson", ("lambda", lambda)) };
    }

    /// <summary>
    /// One step plus the failures before success number <paramref name="r"/>, where each trial succeeds with probability
    /// <paramref name="p"/>.
    /// </summary>
    public static HoldingLaw NegativeBinomial(double r, double p)
    {
        Require(p is >= 1e-5 and < 1, "A negative binomial law's p must be at least 0.00001 and below 1", p);
        double meanFailures = r * (1 - p) / p;
        Require(
            r > 0 && meanFailures <= Limits.MaxStaySteps,
            "A negative binomial law's r must be above 0 and give a mean of at most a million",
            r
        );
        return new NegativeBinomialDistribution(r, p) { Name = new("negative-binomial", ("r", r), ("p", p)) };
    }

    /// <summary>All lengths from <paramref name="min"/> to <paramref name="max"/> steps are equally likely.</summary>
    public static HoldingLaw Uniform(int min, int max)
    {
        Require(min >= 1, "A uniform law's min must be at least 1", min);
        Require(max >= min && max <= Limits.MaxStaySteps, "A uniform law's max must lie between its min and a million", max);
        double[] weights = new double[max];
        weights.AsSpan(min - 1).Fill(1);
        return new TableLaw(weights) { Name = new("uniform", ("min", min), ("max", max)) };
    }

    /// <summary>The probabilities of 1, 2, 3, … steps, which must add up to 1.</summary>
    public static HoldingLaw Table(params IEnumerable<double> probabilities)
    {
        double[] table = [.. probabilities];
        foreach (double probability in table)
        {
            Require(probability is >= 0 and <= 1, "A table's probabilities must lie between 0 and 1", probability);
        }

        double sum = table.Sum();
        Require(Math.Abs(sum - 1) <= SumTolerance, "The sum of a table's probabilities must be 1", sum);
        return new TableLaw(table) { Name = new("table") { Probabilities = table } };
    }

    /// <summary>The logarithm of the probability that a stay lasts more than this many steps. It does not underflow.</summary>
    public double LogSurvival(int steps) => steps <= 0 ? 0 : LogSurvivalAt(steps);

    /// <summary>The probability that a stay lasts more than this many steps.</summary>
    public double Survival(int steps) => Math.Exp(LogSurvival(steps));

    /// <summary>The probability that a stay lasts exactly this many steps.</summary>
    public double Probability(int steps) => steps <= 0 ? 0 : Survival(steps - 1) * Hazard(steps);

    /// <summary>The probability that a stay that has reached this step ends there. It is 1 beyond the distribution's support.</summary>
    public double Hazard(int step)
    {
        if (step <= 0)
        {
            return 0;
        }

        // Subtracting from zero gives 0 where negation would give −0.
        return 0 - LaneMath.ExpM1(LogSurvive(step));
    }

    /// <summary>log(1 − hazard): the log probability that a stay that has reached this step outlasts it.</summary>
    internal virtual double LogSurvive(int step)
    {
        double logReached = LogSurvival(step - 1);
        if (double.IsNegativeInfinity(logReached))
        {
            return double.NegativeInfinity;
        }

        // Round-off must not make the hazard negative.
        return Math.Min(0, LogSurvival(step) - logReached);
    }

    /// <summary>The expected steps still to come for a stay that has outlasted an age: Σ S(t)/S(age) over t ≥ age.</summary>
    internal virtual double MeanRemaining(int age)
    {
        double sum = 0;
        double survival = 1;
        int step = age;
        while (survival > NegligibleShare * sum)
        {
            sum += survival;
            step++;
            survival *= Math.Exp(LogSurvive(step));
        }

        return sum;
    }

    /// <summary><see cref="LogSurvival"/> for one step or more.</summary>
    private protected abstract double LogSurvivalAt(int steps);

    private static void Require(bool holds, string rule, double value)
    {
        if (!holds)
        {
            throw new SojournException(ErrorCode.InvalidPrior, $"{rule}, not {Words.Number(value)}.");
        }
    }
}

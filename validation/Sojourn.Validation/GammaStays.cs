using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>
/// A known hidden semi-Markov model, with plain scalar algorithms for it. Its three states emit normal values with the means 0, 2
/// and 4. Their stays are gamma with the shape 5 and the means 20, 30 and 40, and each leads to either other state with equal chance.
/// </summary>
internal static class GammaStays
{
    public const int States = 3;

    private const double Shape = 5;

    /// <summary>The algorithms end every stay after at most this many steps.</summary>
    private const int MaxSteps = 200;

    /// <summary>Probabilities below this are set to zero, because arithmetic on subnormal numbers is slow.</summary>
    private const double NegligibleProbability = 1e-250;

    /// <summary>By state and age, the probability that a stay ends there. A stay's first step has the age 0.</summary>
    private static readonly double[][] Hazards = [.. Enumerable.Range(0, States).Select(HazardsOf)];

    public static (int[] States, double[] Values) Simulate(int steps, Random random)
    {
        List<int> path = [];
        int state = 0;
        while (path.Count < steps)
        {
            int length = (int)Math.Ceiling(Gamma.Sample(random, Shape, Rate(state)));
            path.AddRange(Enumerable.Repeat(state, length));
            state = (state + random.Next(1, States)) % States;
        }

        int[] states = [.. path.Take(steps)];
        double[] values = [.. states.Select(hidden => Normal.Sample(random, MeanValue(hidden), 1))];
        return (states, values);
    }

    /// <summary>The likeliest state at each step, by the forward and backward recursions over states and ages.</summary>
    public static int[] Smooth(double[] values)
    {
        var filter = new ForwardFilter(values);

        // By state and age at step t, the scaled likelihood of the values after t.
        double[][] backward = [.. Hazards.Select(_ => Enumerable.Repeat(1.0, MaxSteps + 1).ToArray())];

        // By state, the scaled likelihood of the values from t on, given that a stay begins at t.
        double[] fromEntry = new double[States];
        double[] smoothed = [.. filter.LastStep];
        int[] likeliest = new int[values.Length];
        likeliest[^1] = IndexOfMax(smoothed);
        for (int t = values.Length - 1; t > 0; t--)
        {
            for (int state = 0; state < States; state++)
            {
                fromEntry[state] = filter.Emissions[t, state] * backward[state][0];
            }

            for (int state = 0; state < States; state++)
            {
                // Being in a state at t − 1 is being in it at t, plus having left it after t − 1, less having entered it at t.
                double afterExit = (fromEntry.Sum() - fromEntry[state]) / (States - 1);
                smoothed[state] += (filter.Exits[t - 1, state] * afterExit) - (filter.Entries[t, state] * fromEntry[state]);
                for (int age = 0; age < MaxSteps; age++)
                {
                    double hazard = Hazards[state][age];
                    backward[state][age] = (hazard * afterExit) + ((1 - hazard) * filter.Emissions[t, state] * backward[state][age + 1]);
                }
            }

            likeliest[t - 1] = IndexOfMax(smoothed);
        }

        return likeliest;
    }

    /// <summary>Filters forward and samples one path backward, a stay at a time. That is the main work of a Gibbs sweep.</summary>
    public static int[] SamplePath(double[] values, Random random)
    {
        var filter = new ForwardFilter(values);
        int[] path = new int[values.Length];
        double[] stateWeights = [.. filter.LastStep];
        double[] ageWeights = new double[MaxSteps];
        int end = values.Length - 1;
        while (true)
        {
            int state = Categorical.Sample(random, stateWeights);
            WeighAges(filter, state, end, isCensored: end == values.Length - 1, ageWeights);
            int start = end - Categorical.Sample(random, ageWeights);
            Array.Fill(path, state, start, end - start + 1);
            if (start == 0)
            {
                return path;
            }

            end = start - 1;
            for (int previous = 0; previous < States; previous++)
            {
                stateWeights[previous] = previous == state ? 0 : filter.Exits[end, previous];
            }
        }
    }

    /// <summary>The weight of each age that a stay may have at its last step.</summary>
    private static void WeighAges(ForwardFilter filter, int state, int end, bool isCensored, double[] weights)
    {
        Array.Clear(weights);
        double likelihood = 1;
        int ages = Math.Min(MaxSteps, end + 1);
        for (int age = 0; age < ages; age++)
        {
            double hazard = Hazards[state][age];
            likelihood *= filter.Emissions[end - age, state];
            weights[age] = filter.Entries[end - age, state] * likelihood * (isCensored ? 1 : hazard);
            likelihood *= 1 - hazard;
        }
    }

    private static double[] HazardsOf(int state)
    {
        double Survival(int steps) => SpecialFunctions.GammaUpperRegularized(Shape, Rate(state) * steps);

        double[] hazards = new double[MaxSteps];
        for (int age = 0; age < MaxSteps - 1; age++)
        {
            hazards[age] = 1 - (Survival(age + 1) / Survival(age));
        }

        hazards[^1] = 1;
        return hazards;
    }

    private static double Rate(int state) => Shape / (20 + (10 * state));

    private static double MeanValue(int state) => 2 * state;

    private static int IndexOfMax(double[] values) => Array.IndexOf(values, values.Max());

    /// <summary>The forward recursion over states and ages, rescaled at every step. Its tables are by step and state.</summary>
    private sealed class ForwardFilter
    {
        /// <summary>By state and age, the probability before the present step's value is seen.</summary>
        private readonly double[][] byAge = [.. Hazards.Select(_ => new double[MaxSteps + 1])];

        /// <summary>By state, the sum of those probabilities over the ages above zero.</summary>
        private readonly double[] continuing = new double[States];

        public ForwardFilter(double[] values)
        {
            Entries = new double[values.Length, States];
            Emissions = new double[values.Length, States];
            Exits = new double[values.Length, States];
            for (int t = 0; t < values.Length; t++)
            {
                Observe(t, values[t]);
                for (int state = 0; state < States; state++)
                {
                    AdvanceAges(t, state);
                }
            }
        }

        /// <summary>The probability that a stay begins at a step, given the values before it.</summary>
        public double[,] Entries { get; }

        /// <summary>The density of a step's value in a state, relative to its predictive density.</summary>
        public double[,] Emissions { get; }

        /// <summary>The probability that a stay ends at a step, given the values up to it.</summary>
        public double[,] Exits { get; }

        /// <summary>The probability of each state at the last step, given all values.</summary>
        public double[] LastStep { get; } = new double[States];

        private void Observe(int t, double value)
        {
            double total = 0;
            for (int state = 0; state < States; state++)
            {
                Entries[t, state] = t == 0 ? 1.0 / States : (Exits[t - 1, (state + 1) % States] + Exits[t - 1, (state + 2) % States]) / 2;
                double deviation = value - MeanValue(state);
                Emissions[t, state] = Math.Exp(-deviation * deviation / 2);
                LastStep[state] = Emissions[t, state] * (continuing[state] + Entries[t, state]);
                total += LastStep[state];
            }

            for (int state = 0; state < States; state++)
            {
                Emissions[t, state] /= total;
                LastStep[state] /= total;
            }
        }

        private void AdvanceAges(int t, int state)
        {
            double[] probabilities = byAge[state];
            double[] hazards = Hazards[state];
            double emission = Emissions[t, state];
            probabilities[0] = Entries[t, state];

            double ending = 0;
            double surviving = 0;
            for (int age = MaxSteps - 1; age >= 0; age--)
            {
                double filtered = probabilities[age] < NegligibleProbability ? 0 : probabilities[age] * emission;
                double survived = filtered * (1 - hazards[age]);
                probabilities[age + 1] = survived;
                ending += filtered * hazards[age];
                surviving += survived;
            }

            Exits[t, state] = ending;
            continuing[state] = surviving;
        }
    }
}

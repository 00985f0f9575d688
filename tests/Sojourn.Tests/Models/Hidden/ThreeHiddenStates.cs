namespace Sojourn.Tests;

/// <summary>A process of three states, and a series that is so short that every path behind it can be listed.</summary>
internal static class ThreeHiddenStates
{
    public const int Count = 3;

    private const double Precision = 2;

    private static readonly double[] Hazards = [0.3, 0.5, 0.2];

    public static double[] Values { get; } = [0.1, 0.4, 1.3, double.NaN, 2.2, 1.6, 0.2, 0.9, 1.1];

    public static KnownEmission Noisy { get; } = new(0.7);

    /// <summary>Each state is centred on a geometric distribution, and has one ball for each of the other states.</summary>
    public static SemiMarkovPrior Prior => Models.Prior([.. Enumerable.Range(0, Count).Select(state => (NameOf(state), PriorOf(state)))]);

    public static HiddenOptions Options => new() { States = Count, Emission = Noisy, Prior = Prior };

    public static string NameOf(int state) => $"{state + 1}";

    /// <summary>Every sequence of so many steps over so many states.</summary>
    public static IEnumerable<int[]> AllPaths(int states, int steps)
    {
        int[] DigitsOf(int number) => [.. Enumerable.Range(0, steps).Select(step => number / (int)Math.Pow(states, step) % states)];
        return Enumerable.Range(0, (int)Math.Pow(states, steps)).Select(DigitsOf);
    }

    /// <summary>The density of <see cref="Values"/> given a path.</summary>
    public static double Likelihood(int[] path)
    {
        double likelihood = 1;
        for (int step = 0; step < path.Length; step++)
        {
            likelihood *= Noisy.Density(path[step], Values[step]);
        }

        return likelihood;
    }

    /// <summary>The probability of a path, given its first state, under the reinforced urns of <see cref="Prior"/>.</summary>
    public static double UrnProbability(int[] path)
    {
        // The balls that the path has added so far: by state and age, by state and next state, and by state.
        double[,] ended = new double[Count, path.Length];
        double[,] reached = new double[Count, path.Length];
        double[,] transitions = new double[Count, Count];
        double[] departures = new double[Count];

        double probability = 1;
        int age = 0;
        foreach ((int from, int to) in path.Zip(path.Skip(1)))
        {
            double priorBalls = Precision * Math.Pow(1 - Hazards[from], age);
            double hazard = ((priorBalls * Hazards[from]) + ended[from, age]) / (priorBalls + reached[from, age]);
            reached[from, age]++;
            if (from == to)
            {
                probability *= 1 - hazard;
                age++;
                continue;
            }

            probability *= hazard * (1 + transitions[from, to]) / (2 + departures[from]);
            ended[from, age]++;
            transitions[from, to]++;
            departures[from]++;
            age = 0;
        }

        return probability;
    }

    private static StatePrior PriorOf(int state) =>
        Models.Fixed(HoldingLaw.Geometric(Hazards[state]), Precision, (NameOf((state + 1) % Count), 1), (NameOf((state + 2) % Count), 1));
}

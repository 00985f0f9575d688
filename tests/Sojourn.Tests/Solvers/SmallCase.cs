using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>A prior and some histories that are small enough for <see cref="Enumeration"/>. States are named by their numbers.</summary>
/// <param name="Masses">By state and next state, the prior's Dirichlet mass. A state with none is absorbing.</param>
/// <param name="Hazards">By state, the hazard of the geometric centring distribution.</param>
/// <param name="Precisions">By state, the prior's precision.</param>
/// <param name="Paths">Each subject's state at each step.</param>
internal sealed record SmallCase(double[][] Masses, double[] Hazards, double[] Precisions, int[][] Paths)
{
    private static readonly double[] PossibleMasses = [0, 0.5, 1, 3];

    public SemiMarkovPrior Prior => Models.Prior([.. Masses.Select((_, state) => ($"{state}", PriorOf(state)))]);

    public static string SubjectId(int subject) => $"s{subject}";

    /// <summary>Two to four states, and one to three histories that start in state 0.</summary>
    public static SmallCase From(Random random)
    {
        double[][] masses = RandomMasses(states: random.Next(2, 5), random);
        double[] hazards = [.. masses.Select(_ => 0.1 + (0.6 * random.NextDouble()))];
        double[] precisions = [.. masses.Select(_ => Math.Exp((4 * random.NextDouble()) - 1))];
        int subjects = random.Next(1, 4);
        int[][] paths = [.. Enumerable.Range(0, subjects).Select(_ => RandomPath(masses, random))];
        return new SmallCase(masses, hazards, precisions, paths);
    }

    public SemiMarkovModel Fit(ExitModel exits)
    {
        IEnumerable<StateEvent> events = Paths.SelectMany(EventsOf);
        return SemiMarkovModel.Fit(Histories.FromEvents(events), new FitOptions { Prior = Prior, Exits = exits });
    }

    /// <summary>The urns once they have seen every history.</summary>
    public Enumeration Posterior(ExitModel exits)
    {
        Enumeration urns = PriorUrns(exits);
        foreach (int[] path in Paths)
        {
            urns.Observe(path);
        }

        return urns;
    }

    /// <summary>The log probability of all the histories, each given those before it.</summary>
    public double LogProbability(ExitModel exits)
    {
        Enumeration urns = PriorUrns(exits);
        return Paths.Sum(path => Math.Log(urns.Observe(path)));
    }

    private static IEnumerable<StateEvent> EventsOf(int[] path, int subject) =>
        path.Select((state, time) => new StateEvent(SubjectId(subject), time, $"{state}"));

    private static double[][] RandomMasses(int states, Random random)
    {
        double[][] masses = new double[states][];
        for (int from = 0; from < states; from++)
        {
            masses[from] = new double[states];
            foreach (int to in Enumerable.Range(0, states).Except([from]))
            {
                masses[from][to] = PossibleMasses[random.Next(PossibleMasses.Length)];
            }
        }

        // The state in which every history starts must not be absorbing.
        masses[0][1] += 1;
        return masses;
    }

    private static int[] RandomPath(double[][] masses, Random random)
    {
        int length = random.Next(1, 14);
        List<int> path = [0];
        while (path.Count < length)
        {
            int state = path[^1];
            int proposed = random.Next(masses.Length);
            path.Add(masses[state][proposed] > 0 ? proposed : state);
        }

        return [.. path];
    }

    private Enumeration PriorUrns(ExitModel exits) => new(Masses, Hazards, Precisions, byDuration: exits == ExitModel.ByDuration);

    private StatePrior PriorOf(int state)
    {
        if (Masses[state].Sum() == 0)
        {
            return new StatePrior { Absorbing = true };
        }

        (string, double)[] exits = [.. Masses[state].Select((mass, next) => ($"{next}", mass))];
        return Fixed(HoldingLaw.Geometric(Hazards[state]), Precisions[state], exits);
    }
}

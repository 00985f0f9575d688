namespace Sojourn.Tests;

/// <summary>
/// The predictive distribution by brute force: every path of the reinforced process, by the paper's Theorem 5.1. It shares no
/// code with the library, so it takes geometric centring distributions as plain numbers.
/// </summary>
/// <param name="masses">By state and next state, the prior's Dirichlet mass. A state with none is absorbing.</param>
/// <param name="p">By state, the hazard of the centring distribution.</param>
/// <param name="precision">By state, the prior's constant precision.</param>
/// <param name="byDuration">Whether each step's urn has a colour for each exit, in place of a separate urn of exits.</param>
internal sealed class Enumeration(double[][] masses, double[] p, double[] precision, bool byDuration = false)
{
    /// <summary>A state's urns are numbered by their step, from 1, which leaves this number for its urn of exits.</summary>
    private const int ExitUrn = 0;

    // The balls that paths have added. A ball's colour is the state at the next step, so a white ball has the urn's own state.
    private readonly Dictionary<(int State, int Urn, int Colour), double> added = [];

    private int States => masses.Length;

    /// <summary>Adds a history given as its state at each step, and gives the probability that it had.</summary>
    public double Observe(int[] path)
    {
        double probability = 1;
        int age = 0;
        foreach ((int state, int next) in path.Zip(path.Skip(1)))
        {
            probability *= Probability(state, age + 1, next);
            Reinforce(state, age + 1, next, balls: 1);
            age = next == state ? age + 1 : 0;
        }

        return probability;
    }

    /// <summary>By time and state, the probability of being there.</summary>
    public double[][] Forecast(int state, int age, int horizon)
    {
        double[][] occupancy = [.. Enumerable.Range(0, horizon + 1).Select(_ => new double[States])];
        AddPaths(state, age, pathProbability: 1, occupancy);
        return occupancy;
    }

    /// <summary>Adds a path so far to the first of the times left, and each way in which it can go on to the later ones.</summary>
    private void AddPaths(int state, int age, double pathProbability, Span<double[]> timesLeft)
    {
        timesLeft[0][state] += pathProbability;
        if (timesLeft.Length == 1)
        {
            return;
        }

        for (int next = 0; next < States; next++)
        {
            double probability = Probability(state, age + 1, next);
            if (probability > 0)
            {
                Reinforce(state, age + 1, next, balls: 1);
                AddPaths(next, next == state ? age + 1 : 0, pathProbability * probability, timesLeft[1..]);
                Reinforce(state, age + 1, next, balls: -1);
            }
        }
    }

    /// <summary>For a stay that has reached a step, the probability of being in a state next, which may be its own.</summary>
    private double Probability(int state, int step, int next)
    {
        double totalMass = masses[state].Sum();
        if (totalMass == 0)
        {
            return next == state ? 1 : 0;
        }

        double priorBalls = precision[state] * Math.Pow(1 - p[state], step - 1);
        double allBalls = priorBalls + AddedInAll(state, step);
        double survive = ((priorBalls * (1 - p[state])) + Added(state, step, state)) / allBalls;
        if (next == state)
        {
            return survive;
        }

        if (byDuration)
        {
            double priorBlackBalls = priorBalls * p[state] * masses[state][next] / totalMass;
            return (priorBlackBalls + Added(state, step, next)) / allBalls;
        }

        double exitBalls = masses[state][next] + Added(state, ExitUrn, next);
        return (1 - survive) * exitBalls / (totalMass + AddedInAll(state, ExitUrn));
    }

    private double Added(int state, int urn, int colour) => added.GetValueOrDefault((state, urn, colour));

    private double AddedInAll(int state, int urn) => Enumerable.Range(0, States).Sum(colour => Added(state, urn, colour));

    private void Reinforce(int state, int step, int next, int balls)
    {
        added[(state, step, next)] = Added(state, step, next) + balls;
        if (next != state)
        {
            added[(state, ExitUrn, next)] = Added(state, ExitUrn, next) + balls;
        }
    }
}

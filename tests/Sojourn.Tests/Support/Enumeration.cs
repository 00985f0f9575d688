namespace Sojourn.Tests;

/// <summary>
/// The predictive law by brute force: every path of the reinforced process, by the paper's Theorem 5.1. It shares no code
/// with the library, so it takes geometric centring laws as plain numbers.
/// </summary>
internal sealed class Enumeration(double[][] masses, double[] p, double[] precision, bool byDuration = false)
{
    private readonly Dictionary<(int State, int Step, int Colour), double> added = [];

    private int States => masses.Length;

    /// <summary>Adds a history given as its state at each step, and gives the probability that it had.</summary>
    public double Observe(int[] path)
    {
        double probability = 1;
        for (int t = 1, age = 0; t < path.Length; age = path[t] == path[t - 1] ? age + 1 : 0, t++)
        {
            probability *= Chance(path[t - 1], age + 1, path[t]);
            Reinforce(path[t - 1], age + 1, path[t], 1);
        }

        return probability;
    }

    /// <summary>By time and state, the probability of being there.</summary>
    public double[][] Forecast(int state, int age, int horizon)
    {
        double[][] result = [.. Enumerable.Range(0, horizon + 1).Select(_ => new double[States])];
        Walk(state, age, 0, 1);
        return result;

        void Walk(int state, int age, int time, double probability)
        {
            result[time][state] += probability;
            for (int next = 0; next < States && time < horizon; next++)
            {
                if (Chance(state, age + 1, next) is > 0 and double chance)
                {
                    Reinforce(state, age + 1, next, 1);
                    Walk(next, next == state ? age + 1 : 0, time + 1, probability * chance);
                    Reinforce(state, age + 1, next, -1);
                }
            }
        }
    }

    private double Chance(int state, int step, int next)
    {
        double total = masses[state].Sum();
        if (total == 0)
        {
            return next == state ? 1 : 0;
        }

        double balls = precision[state] * Math.Pow(1 - p[state], step - 1),
            seen = Enumerable.Range(0, States).Sum(colour => Added(state, step, colour));
        double goOn = ((balls * (1 - p[state])) + Added(state, step, state)) / (balls + seen);
        return next == state ? goOn
            : byDuration ? ((balls * p[state] * masses[state][next] / total) + Added(state, step, next)) / (balls + seen)
            : (1 - goOn)
                * (masses[state][next] + Added(state, 0, next))
                / (total + Enumerable.Range(0, States).Sum(colour => Added(state, 0, colour)));
    }

    private double Added(int state, int step, int colour) => added.GetValueOrDefault((state, step, colour));

    private void Reinforce(int state, int step, int next, int balls)
    {
        added[(state, step, next)] = Added(state, step, next) + balls;
        added[(state, 0, next)] = Added(state, 0, next) + (next == state ? 0 : balls);
    }
}

namespace Sojourn.Tests;

/// <summary>Cases/tiny.csv and Cases/tiny-prior.json written out as numbers, for code that does not read them.</summary>
internal static class TinyCase
{
    public const double Hazard = 0.3;
    public const double Precision = 2;

    /// <summary>A state's number is its place here.</summary>
    public static readonly string[] States = ["degraded", "down", "up"];

    /// <summary>By state, the exits that the prior allows. Each has a mass of 1.</summary>
    public static readonly int[][] Exits = [[1, 2], [2], [0]];

    /// <summary>The states of the subjects a and b at each step.</summary>
    public static readonly int[][] Paths = [[2, 2, 0, 2, 0, 0, 0, 1, 2, 2, 2], [2, 0, 0, 0]];

    public static int NumberOf(string state) => Array.IndexOf(States, state);

    public static double Mass(int state, int next) => Exits[state].Contains(next) ? 1 : 0;

    /// <summary>The urns once they have seen both histories.</summary>
    public static Enumeration Posterior()
    {
        int[] states = [0, 1, 2];
        double[][] masses = Array.ConvertAll(states, state => Array.ConvertAll(states, next => Mass(state, next)));
        var urns = new Enumeration(masses, [Hazard, Hazard, Hazard], [Precision, Precision, Precision]);
        foreach (int[] path in Paths)
        {
            urns.Observe(path);
        }

        return urns;
    }
}

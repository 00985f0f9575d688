using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>Says which balls are added, to which urns, when one has been drawn and put back.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="drawn">The ball that was drawn.</param>
/// <param name="random">The walk's source of random numbers.</param>
public delegate IEnumerable<(Ball<TState> Ball, double Count)> Reinforcement<TState>(Ball<TState> drawn, Random random);

/// <summary>The usual rules. docs/paper.md says which of them keep a conjugate posterior.</summary>
public static class Reinforcement
{
    /// <summary>Adds a fixed number of balls like the one drawn. The paper's rule adds one.</summary>
    public static Reinforcement<TState> Fixed<TState>(double balls = 1) => (drawn, _) => [(drawn, balls)];

    /// <summary>Adds a random number of balls like the one drawn.</summary>
    public static Reinforcement<TState> Random<TState>(Func<Random, double> balls) => (drawn, random) => [(drawn, balls(random))];

    /// <summary>
    /// Follows the paper's rule, and also adds balls of the same colour to the urns 1, 2, … steps to either side. The weights say
    /// how many are added at each of those distances.
    /// </summary>
    public static Reinforcement<TState> Neighbours<TState>(params IEnumerable<double> weights)
    {
        double[] countByDistance = [1, .. weights];
        return (drawn, _) => drawn is StayBall<TState> ball ? WithNeighbours(ball, countByDistance) : [(drawn, 1)];
    }

    internal static void RequireCount(double balls)
    {
        if (!double.IsFinite(balls) || balls < 0)
        {
            throw new SojournException(ErrorCode.InvalidValue, $"An urn is reinforced with zero or more balls, not {Words.Number(balls)}.");
        }
    }

    private static IEnumerable<(Ball<TState> Ball, double Count)> WithNeighbours<TState>(StayBall<TState> drawn, double[] countByDistance)
    {
        int maxDistance = countByDistance.Length - 1;
        for (int shift = -maxDistance; shift <= maxDistance; shift++)
        {
            int step = drawn.Step + shift;
            if (step >= 1)
            {
                yield return (drawn with { Step = step }, countByDistance[Math.Abs(shift)]);
            }
        }
    }
}

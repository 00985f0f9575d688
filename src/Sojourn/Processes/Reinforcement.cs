using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>Says which balls are added, to which urns, when one has been drawn and put back.</summary>
/// <typeparam name="TState">The states.</typeparam>
/// <param name="drawn">The ball that was drawn.</param>
/// <param name="random">The walk's source of chance.</param>
public delegate IEnumerable<(Ball<TState> Ball, double Count)> Reinforcement<TState>(Ball<TState> drawn, Random random);

/// <summary>The usual rules. docs/paper.md says which of them keep a conjugate posterior.</summary>
public static class Reinforcement
{
    /// <summary>So many more balls like the one drawn. One is the paper's rule.</summary>
    public static Reinforcement<TState> Fixed<TState>(double balls = 1) => (drawn, _) => [(drawn, balls)];

    /// <summary>A random number of balls like the one drawn.</summary>
    public static Reinforcement<TState> Random<TState>(Func<Random, double> balls) => (drawn, random) => [(drawn, balls(random))];

    /// <summary>The paper's rule, and balls of the same colour in the urns 1, 2, … steps to either side, as many as each weight.</summary>
    public static Reinforcement<TState> Neighbours<TState>(params IEnumerable<double> weights)
    {
        double[] byDistance = [1, .. weights];
        return (drawn, _) =>
            drawn is StayBall<TState> ball
                ? Enumerable
                    .Range(1 - byDistance.Length, (2 * byDistance.Length) - 1)
                    .Where(shift => ball.Step + shift >= 1)
                    .Select(shift => ((Ball<TState>)(ball with { Step = ball.Step + shift }), byDistance[Math.Abs(shift)]))
                : [(drawn, 1)];
    }

    internal static double Checked(double balls) =>
        balls >= 0 && double.IsFinite(balls)
            ? balls
            : throw new SojournException($"An urn is reinforced with zero or more balls, not {Words.Number(balls)}.");
}

using Sojourn.Data;

namespace Sojourn.Models.Hidden;

/// <summary>
/// Regimes are hidden states that never return: each leads to the next. They all share one distribution of length, and a model's last
/// state stands for all regimes that are yet to come.
/// </summary>
internal static class Regimes
{
    public const int MaxCount = 200;

    /// <summary>A handful of regimes cannot show the shape of their distribution, so it is held to a Weibull one.</summary>
    public static StateSpec SpecFrom(StateSpec spec) => spec with { Prior = new StatePrior { Precision = Precision.Rigid } };

    /// <summary>The options that allow each of these states to lead to the next, and nothing else.</summary>
    public static HiddenOptions InLine(string[] states, HiddenOptions options) => options with { Allow = [.. states.Zip(states.Skip(1))] };

    /// <summary>The stays of all regimes, as if they were stays in one of them.</summary>
    public static Tally[] Pool(Tally[] stays, int state)
    {
        Tally MovedToState(Tally stay)
        {
            int next = stay.Key.IsCensored ? StayKey.None : state + 1;
            return stay with { Key = stay.Key with { State = state, Next = next } };
        }

        return Tally.Sum(stays.Select(MovedToState));
    }
}

using Sojourn;

namespace FactoryStudy;

/// <summary>
/// The factory of Section 7.1 and the prior of Section 7.2. In state 1 all is working, in state 2 the waste disposal unit is out of
/// order, and in state 3 the factory has stopped. A step is one day.
/// </summary>
internal static class Factory
{
    /// <summary>The probability that a malfunction ends by stopping the factory.</summary>
    private const double StopProbability = 0.05;

    /// <summary>F², the distribution of a stay in state 2, which the study tries to recover.</summary>
    public static readonly HoldingLaw Malfunction = HoldingLaw.DiscreteWeibull(q: 0.3, k: 0.5);

    /// <summary>F₀, the prior's centring distribution in every state.</summary>
    public static readonly HoldingLaw Centre = HoldingLaw.Geometric(0.3);

    public static readonly KnownProcess Process = new(
        new Move("1", "2", 1, HoldingLaw.Geometric(0.8)),
        new Move("2", "1", 1 - StopProbability, Malfunction),
        new Move("2", "3", StopProbability, Malfunction),
        new Move("3", "1", 1, HoldingLaw.DiscreteWeibull(q: 0.6, k: 0.9))
    );

    public static readonly SemiMarkovModel Truth = SemiMarkovModel.FromProcess(Process);

    /// <summary>Mass 1 on each possible transition, so that both exits of state 2 have uniform marginals.</summary>
    public static SemiMarkovPrior Prior(double precision)
    {
        var states = new Dictionary<string, StatePrior>();
        foreach (IGrouping<string, Move> exits in Process.Moves.GroupBy(move => move.From))
        {
            states[exits.Key] = new StatePrior
            {
                Next = exits.ToDictionary(exit => exit.To, _ => 1.0),
                Holding = Centre,
                Precision = precision,
            };
        }

        return new SemiMarkovPrior(states);
    }

    /// <summary>The long-run share of time in each state.</summary>
    public static Dictionary<string, double> LimitingDistribution()
    {
        // Each cycle from state 1 back to state 1 visits state 2 once, and state 3 only if the factory stops.
        var daysPerCycle = new Dictionary<string, double>
        {
            ["1"] = MeanStay("1"),
            ["2"] = MeanStay("2"),
            ["3"] = StopProbability * MeanStay("3"),
        };
        double cycleDays = daysPerCycle.Values.Sum();
        return daysPerCycle.ToDictionary(state => state.Key, state => state.Value / cycleDays);
    }

    private static double MeanStay(string state) => Process.Moves.First(move => move.From == state).Holding.Mean;
}

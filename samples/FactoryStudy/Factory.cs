using Sojourn;

namespace FactoryStudy;

/// <summary>The factory of Section 7.1 and the prior of Section 7.2.</summary>
internal static class Factory
{
    /// <summary>F², the law of a stay with the disposal unit out of order, which the study tries to recover.</summary>
    public static readonly HoldingLaw Malfunction = HoldingLaw.DiscreteWeibull(q: 0.3, k: 0.5);

    public static readonly HoldingLaw Centre = HoldingLaw.Geometric(0.3);

    public static readonly KnownProcess Process = new(
        new Move("1", "2", 1, HoldingLaw.Geometric(0.8)),
        new Move("2", "1", 0.95, Malfunction),
        new Move("2", "3", 0.05, Malfunction),
        new Move("3", "1", 1, HoldingLaw.DiscreteWeibull(q: 0.6, k: 0.9))
    );

    public static readonly SemiMarkovModel Truth = SemiMarkovModel.FromProcess(Process);

    /// <summary>Mass 1 on each possible move, so that both exits of state 2 have uniform marginals.</summary>
    public static SemiMarkovPrior Prior(double precision) =>
        new(
            Process
                .Moves.GroupBy(move => move.From)
                .ToDictionary(
                    moves => moves.Key,
                    moves => new StatePrior
                    {
                        Next = moves.ToDictionary(move => move.To, _ => 1.0),
                        Holding = Centre,
                        Precision = precision,
                    }
                )
        );

    /// <summary>The long-run share of time in each state: visits in the proportion 1 : 1 : 0.05, each weighted by its mean stay.</summary>
    public static Dictionary<string, double> LimitingLaw()
    {
        var time = Process
            .Moves.DistinctBy(move => move.From)
            .ToDictionary(move => move.From, move => (move.From == "3" ? 0.05 : 1) * move.Holding.Mean);
        return time.ToDictionary(state => state.Key, state => state.Value / time.Values.Sum());
    }
}

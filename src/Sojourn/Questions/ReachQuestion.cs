using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Solvers;
using Sojourn.Time;

namespace Sojourn.Questions;

/// <summary>First passage: being in a set, in the process that halts on entering it.</summary>
internal static class ReachQuestion
{
    public static Answer<ReachRow> Probabilities(Query asking, IEnumerable<string> to, Duration? given)
    {
        Estimate[] curve = Curve(asking, to, given, wanted: 0.8);
        TimeGrid grid = asking.Grid;
        return new Answer<ReachRow>(
            curve.Length,
            time => curve[time],
            (time, e) => new ReachRow(grid.Time(time), e.Mean, e.Lower, e.Upper, e.Mcse),
            asking.Notes
        );
    }

    /// <summary>A draw's curve is above a level exactly when its quantile has passed, so the band of one is that of the other.</summary>
    public static Answer<ReachQuantileRow> Quantiles(Query asking, IEnumerable<string> to, double[] levels, Duration? given)
    {
        if (levels.Length == 0 || !Array.TrueForAll(levels, level => level is > 0 and < 1))
        {
            throw new SojournException("--quantiles takes probabilities between 0 and 1, such as 0.5,0.9.");
        }

        Estimate[] curve = Curve(asking, to, given, wanted: levels.Max());
        var rows = new AnswerBuilder<ReachQuantileRow>();
        foreach (double level in levels)
        {
            double Crossing(Func<Estimate, double> value) =>
                Array.FindIndex(curve, e => value(e) >= level - 1e-12) is >= 0 and int time ? asking.Grid.Time(time) : double.NaN;
            double[]? draws = curve[^1].Draws?.Select((_, draw) => Crossing(e => e.Draws![draw])).ToArray();
            var estimate = new Estimate(
                Crossing(e => e.Mean),
                double.NaN,
                Crossing(e => e.Upper),
                Crossing(e => e.Lower),
                double.NaN,
                draws
            );
            rows.Add(estimate, e => new ReachQuantileRow(
                level,
                Estimate.OrNull(e.Mean),
                Estimate.OrNull(e.Lower),
                Estimate.OrNull(e.Upper)
            ));
            if (double.IsNaN(estimate.Mean + estimate.Upper))
            {
                asking.Notes.Add(
                    new Note(
                        $"An empty time is later than the horizon of {asking.Grid.InWords(curve.Length - 1)}, or never comes. A longer --horizon tells which."
                    )
                );
            }
        }

        return rows.Build(asking.Notes);
    }

    /// <summary>Lengthens a horizon until nearly all draws have reached the set with the probability wanted, or little more is gained.</summary>
    public static int Lengthen(Query asking, Origin[] parts, int[] set, int horizon, double wanted)
    {
        double total = parts.Sum(part => part.Positions.Sum(cell => cell.Weight)),
            before = double.NegativeInfinity;
        bool possible = parts.Any(part => set.Any(state => part.Distances[state] >= 0));
        while (true)
        {
            var pilot = new OccupancyQuestion([.. parts.Select(part => part.StoppedAt(set))], [set], horizon);
            double reached =
                DrawEngine
                    .Run(
                        pilot,
                        new DrawOptions
                        {
                            Draws = 64,
                            Level = 0.99,
                            Threads = 1,
                        },
                        asking.Cancellation
                    )[^1]
                    .Lower / total;
            if (reached >= wanted || (reached > 0 && reached <= 1.01 * before) || !possible || horizon >= Horizons.LongestChosen)
            {
                return horizon;
            }

            (before, horizon) = (reached, Math.Min(2 * horizon, Horizons.LongestChosen));
        }
    }

    private static Estimate[] Curve(Query asking, IEnumerable<string> to, Duration? given, double wanted)
    {
        int[] set = asking.States(to, Option.To);
        int horizon = asking.Horizon(given, (parts, usual) => Lengthen(asking, parts, set, usual, wanted));
        if (asking.Fleet is null && asking.Parts.All(part => set.All(state => part.Distances[state] < 0)))
        {
            asking.Notes.Add(
                new Note("No possible move leads there from this start. --allow FROM:TO adds a move that was never seen.", IsWarning: true)
            );
        }

        // Where exact means give way to averages of draws, the curve must not fall.
        Estimate[] curve = new OccupancyQuestion([.. asking.Parts.Select(part => part.StoppedAt(set))], [set], horizon).Estimates(asking);
        for (int time = 1; time < curve.Length; time++)
        {
            curve[time] = curve[time] with { Mean = Math.Max(curve[time].Mean, curve[time - 1].Mean) };
        }

        return curve;
    }
}

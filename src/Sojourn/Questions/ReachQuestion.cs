using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Solvers;
using Sojourn.Time;

namespace Sojourn.Questions;

/// <summary>First passage: the probability of having reached a set of states by each time, and the quantiles of that time.</summary>
internal static class ReachQuestion
{
    /// <summary>A horizon that is chosen shows the curve up to about this probability.</summary>
    public const double UsualProbability = 0.8;

    /// <summary>Doubling a horizon must raise the probability by more than this factor to be worth doing again.</summary>
    private const double MinGain = 1.01;

    /// <summary>A curve that should reach a level exactly may fall short by rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A few draws are enough to choose a horizon, and it then does not depend on the user's seed.</summary>
    private static readonly DrawOptions Pilot = new()
    {
        Draws = 64,
        Level = 0.99,
        Threads = 1,
    };

    public static Answer<ReachRow> Probabilities(Query query, IEnumerable<string> to, Duration? requestedHorizon)
    {
        Estimate[] curve = Curve(query, to, requestedHorizon, UsualProbability);
        TimeGrid grid = query.Grid;
        return new Answer<ReachRow>(
            curve.Length,
            time => curve[time],
            (time, e) => new ReachRow(grid.Time(time), e.Mean, e.Lower, e.Upper, e.Mcse),
            query.Notes
        );
    }

    public static Answer<ReachQuantileRow> Quantiles(Query query, IEnumerable<string> to, double[] levels, Duration? requestedHorizon)
    {
        if (levels.Length == 0 || !levels.All(level => level is > 0 and < 1))
        {
            throw new SojournException(
                ErrorCode.InvalidOption,
                $"{Option.Quantiles} takes probabilities between 0 and 1, such as 0.5,0.9."
            );
        }

        Estimate[] curve = Curve(query, to, requestedHorizon, levels.Max());
        var rows = new AnswerBuilder<ReachQuantileRow>();
        foreach (double level in levels)
        {
            Estimate time = Quantile(curve, level, query.Grid);
            rows.Add(time, e => new ReachQuantileRow(level, Estimate.OrNull(e.Mean), Estimate.OrNull(e.Lower), Estimate.OrNull(e.Upper)));
            if (double.IsNaN(time.Mean) || double.IsNaN(time.Upper))
            {
                query.Notes.Add(
                    new Note(
                        NoteCode.BeyondHorizon,
                        $"An empty time is later than the horizon of {query.Grid.InWords(curve.Length - 1)}, or never comes. "
                            + $"A longer {Option.Horizon} tells which."
                    )
                );
            }
        }

        return rows.Build(query.Notes);
    }

    /// <summary>Doubles a horizon until nearly all draws reach the set with the probability wanted, or little more is gained.</summary>
    public static int Lengthen(Origin[] origins, int[] set, int horizon, double wanted, CancellationToken cancellation)
    {
        double total = origins.Sum(origin => origin.TotalWeight);
        int longest = Horizons.MaxChosenFor(origins);
        horizon = Math.Min(horizon, longest);
        double previous = double.NegativeInfinity;
        while (true)
        {
            Estimate[] curve = DrawEngine.Run(Occupancy.OfFirstPassage(origins, set, horizon), Pilot, cancellation);
            double reached = curve[^1].Lower / total;
            bool hasLevelledOff = reached > 0 && reached <= MinGain * previous;
            if (reached >= wanted || hasLevelledOff || !CanReach(origins, set) || horizon >= longest)
            {
                return horizon;
            }

            previous = reached;
            horizon = Math.Min(2 * horizon, longest);
        }
    }

    private static bool CanReach(Origin[] origins, int[] set) => origins.Any(origin => set.Any(origin.CanReach));

    private static Estimate[] Curve(Query query, IEnumerable<string> to, Duration? requestedHorizon, double wanted)
    {
        int[] set = query.States(to, Option.To);
        int horizon = query.Horizon(requestedHorizon, (origins, usual) => Lengthen(origins, set, usual, wanted, query.Cancellation));
        if (query.Peers is null && !CanReach(query.Origins, set))
        {
            query.Notes.Add(
                new Note(
                    NoteCode.Unreachable,
                    $"No possible move leads there from this start. {Option.Allow:FROM:TO} adds a move that was never seen.",
                    isWarning: true
                )
            );
        }

        Estimate[] curve = Occupancy.OfFirstPassage(query.Origins, set, horizon).Estimate(query);

        // Where exact means give way to averages of draws, the curve must not fall.
        for (int time = 1; time < curve.Length; time++)
        {
            curve[time] = curve[time] with { Mean = Math.Max(curve[time].Mean, curve[time - 1].Mean) };
        }

        return curve;
    }

    /// <summary>
    /// A draw's curve is above a level exactly when its quantile has passed. So the quantile's band runs from where the curve's
    /// upper end crosses the level to where its lower end does. NaN is beyond the horizon.
    /// </summary>
    private static Estimate Quantile(Estimate[] curve, double level, TimeGrid grid)
    {
        double Crossing(Func<Estimate, double> probability)
        {
            int time = Array.FindIndex(curve, e => probability(e) >= level - Rounding);
            return time >= 0 ? grid.Time(time) : double.NaN;
        }

        return new Estimate(
            Mean: Crossing(e => e.Mean),
            Mcse: double.NaN,
            Lower: Crossing(e => e.Upper),
            Upper: Crossing(e => e.Lower),
            Median: double.NaN,
            Draws: curve[^1].Draws?.Select((_, draw) => Crossing(e => e.Draws![draw])).ToArray()
        );
    }
}

using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;

namespace Sojourn.Checking;

/// <summary>One forecast of a backtest.</summary>
/// <param name="Stay">The stay that was under way.</param>
/// <param name="Age">Its age in steps when the forecast was made.</param>
/// <param name="Outcome">The state that came true, or null if the subject was lost before the horizon.</param>
/// <param name="FollowUp">The raw time until the outcome was known or the subject was lost.</param>
/// <param name="Weight">The subject's weight over its probability of not being lost.</param>
internal sealed record BacktestCase(TimedStay Stay, int Age, int? Outcome, double FollowUp, double Weight = 0);

/// <summary>Finds the subjects that were open at a cut-off, and what became of them.</summary>
internal sealed class BacktestCases(Checker checker, TimedStay[] stays)
{
    // With fewer subjects open than this, the same fit also forecasts from later times, called landmarks, up to a limit.
    private const int EnoughCases = 200;
    private const int MaxLandmarks = 200;

    /// <summary>From this many on, the cases are thinned evenly, which bounds the time.</summary>
    private const int MaxCases = 5000;

    private readonly TimeGrid grid = checker.Data.Grid;

    /// <summary>The stays as they stood at a time: those under way are censored there, and later ones are left out.</summary>
    public static IEnumerable<TimedStay> KnownAt(IEnumerable<TimedStay> stays, double time, TimeGrid grid)
    {
        foreach (TimedStay stay in stays.Where(stay => stay.Start <= time))
        {
            if (stay.End <= time)
            {
                yield return stay;
                continue;
            }

            int age = AgeAt(stay, time, grid);
            if (age >= stay.Key.Entry)
            {
                int steps = stay.Key.HasLength ? age : StayKey.None;
                yield return stay with { Key = stay.Key with { Steps = steps, Next = StayKey.None } };
            }
        }
    }

    /// <summary>The cases whose outcome is known, and the number of times, a horizon apart, from which they are forecast.</summary>
    public (BacktestCase[] Cases, int Landmarks) From(double cutoff, int horizon)
    {
        double span = horizon * grid.ToRaw(grid.Step, Option.Step);
        double Landmark(int number) => grid.Work is null ? cutoff + (number * span) : grid.After(cutoff, number * horizon);

        double latest = stays.Max(stay => stay.End);
        var cases = new List<BacktestCase>();
        int landmarks = 0;
        do
        {
            double from = Landmark(landmarks);
            IEnumerable<int> underWay = Enumerable.Range(0, stays.Length).Where(i => IsUnderWay(stays[i], from));
            cases.AddRange(underWay.Select(i => Follow(i, from, Landmark(landmarks + 1))));
            landmarks++;
        } while (landmarks < MaxLandmarks && cases.Count < EnoughCases && Landmark(landmarks + 1) <= latest);

        int every = 1 + (cases.Count / MaxCases);
        return (WeighByCensoring(cases.Where((_, i) => i % every == 0)), landmarks);
    }

    private static int AgeAt(in TimedStay stay, double time, TimeGrid grid) => (int)TimeGrid.RoundHalfUp(grid.Between(stay.Start, time));

    /// <summary>Weights each known outcome by one over the Kaplan–Meier probability of not having been lost before it was known.</summary>
    private static BacktestCase[] WeighByCensoring(IEnumerable<BacktestCase> cases)
    {
        // At a tie the outcomes come first, for a subject that is lost at that time was still at risk.
        BacktestCase[] sorted = [.. cases.OrderBy(one => one.FollowUp).ThenBy(one => one.Outcome is null)];
        var weighted = new List<BacktestCase>();
        double stillFollowed = 1;
        double atRisk = sorted.Sum(one => one.Stay.Weight);
        foreach (BacktestCase one in sorted)
        {
            double weight = one.Stay.Weight;
            if (one.Outcome is not null && stillFollowed > 0 && weight > 0)
            {
                weighted.Add(one with { Weight = weight / stillFollowed });
            }
            else if (one.Outcome is null && atRisk > 0)
            {
                stillFollowed *= 1 - (weight / atRisk);
            }

            atRisk -= weight;
        }

        return [.. weighted];
    }

    private bool IsUnderWay(in TimedStay stay, double time) =>
        stay.Start <= time && time < stay.End && checker.CanEnd(stay) && AgeAt(stay, time, grid) >= stay.Key.Entry;

    /// <summary>Where the subject of a stay was at a later time and how long it took to know, or how long until it was lost.</summary>
    private BacktestCase Follow(int first, double from, double to)
    {
        // A stay that ended is always followed by the same subject's next one.
        int last = first;
        while (stays[last].End <= to && !stays[last].Key.IsCensored)
        {
            last++;
        }

        bool isAbsorbed = !checker.CanEnd(stays[last]);
        int? outcome = isAbsorbed || stays[last].End >= to ? checker.StateOf(stays[last]) : null;
        double settled = isAbsorbed ? stays[last].Start : Math.Min(stays[last].End, to);
        return new BacktestCase(stays[first], AgeAt(stays[first], from, grid), outcome, settled - from);
    }
}

using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Models.Context;

/// <summary>What one state's stays settle about its terms. A term that they cannot inform has an empty range or list here.</summary>
internal sealed record StateScales
{
    /// <summary>The clock is offered if this share of the stays begins with it running. Otherwise it is the time in state.</summary>
    private const double MinShareWithClock = 0.02;

    /// <summary>An effect may change with the time in state over up to so many intervals, each with at least so many transitions.</summary>
    private const int MaxIntervals = 5;
    private const int MinEndsPerInterval = 15;

    /// <summary>A subject's tendency can be told from the baseline only where some subjects come back.</summary>
    private const int MinReturningSubjects = 5;

    public required int LongestStay { get; init; }

    public required int[] Deadlines { get; init; }

    /// <summary>The last age of each interval but the last, for effects that change with the time in state.</summary>
    public required int[] IntervalEnds { get; init; }

    /// <summary>The first and the last reading of the clock at which a stay was at risk, or neither.</summary>
    public required int[] ClockRange { get; init; }

    public required int[] ClockDeadlines { get; init; }

    /// <summary>The states from which stays were entered, with <see cref="StayKey.None"/> where none was seen.</summary>
    public required int[] PreviousStates { get; init; }

    public required bool CountsTransitions { get; init; }

    public static StateScales Of(StayPiece[] pieces, int[] exits, ContextScales shared)
    {
        StayPiece[] timed = Array.FindAll(pieces, piece => !piece.UnknownStart);
        bool hasClock =
            shared.Offers(ContextTerms.Clock) && pieces.Count(piece => piece.Past.Clock > 0) > MinShareWithClock * pieces.Length;
        bool hasHistory = shared.Offers(ContextTerms.History);
        int[] previous = [.. pieces.Select(piece => piece.Past.PreviousState ?? StayKey.None).Distinct().Order()];
        int[] counts = [.. pieces.Select(piece => Math.Min(piece.Past.Transitions, SubjectAxis.TransitionsCounted)).Distinct()];
        return new StateScales
        {
            LongestStay = pieces.Select(piece => piece.Last).DefaultIfEmpty(1).Max(),
            Deadlines = DeadlinesOf(timed, exits, _ => 0),
            IntervalEnds = shared.Offers(ContextTerms.Curves) && shared.Design.Terms.Length > 0 ? IntervalEndsOf(timed) : [],
            ClockRange = hasClock ? RangeOfClock(pieces) : [],
            ClockDeadlines = hasClock ? DeadlinesOf(pieces, exits, piece => piece.Past.Clock) : [],
            PreviousStates = hasHistory && previous.Length > 1 ? previous : [],
            CountsTransitions = hasHistory && counts.Length > 1,
        };
    }

    /// <summary>Whether enough subjects have left the state more than once.</summary>
    public static bool ShowTendencies(StayPiece[] pieces)
    {
        IEnumerable<StayPiece> ended = pieces.Where(piece => piece.Next is not null);
        return ended.CountBy(piece => piece.Subject).Count(subject => subject.Value > 1) >= MinReturningSubjects;
    }

    private static int[] RangeOfClock(StayPiece[] pieces)
    {
        int last = pieces.Max(piece => piece.Past.Clock + piece.Last);
        if (last > 4 * Limits.MaxStaySteps)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"A subject's clock runs to {Words.Count(last, "step")}, which is too many for context. Use a larger {Option.Step}."
            );
        }

        return [pieces.Min(piece => piece.Past.Clock + piece.Entry + 1), last];
    }

    /// <summary>The steps at which far more stays end than on either side, on a scale on which each stay starts at some offset.</summary>
    private static int[] DeadlinesOf(StayPiece[] pieces, int[] exits, Func<StayPiece, int> offsetOf)
    {
        Tally ToTally(StayPiece piece)
        {
            int offset = Math.Min(offsetOf(piece), Limits.MaxStaySteps);
            return new Tally(new StayKey(piece.State, offset + piece.Entry, offset + piece.Last, piece.Next ?? StayKey.None), piece.Weight);
        }

        return Spikes.StandingOut(new RiskTable(Array.ConvertAll(pieces, ToTally), exits));
    }

    private static int[] IntervalEndsOf(StayPiece[] pieces)
    {
        int[] ends = [.. pieces.Where(piece => piece.Next is not null).Select(piece => piece.Last).Order()];
        int intervals = Math.Min(MaxIntervals, ends.Length / MinEndsPerInterval);
        IEnumerable<int> quantiles = Enumerable.Range(1, Math.Max(0, intervals - 1)).Select(i => ends[i * ends.Length / intervals]);
        return [.. quantiles.Distinct().Where(age => age < ends[^1])];
    }
}

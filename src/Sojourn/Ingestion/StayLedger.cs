using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Rounds finished stays to steps and counts them.</summary>
internal sealed class StayLedger(Pass pass)
{
    private readonly Dictionary<StayKey, double> counts = [];
    private readonly Dictionary<(int From, int To), Sighting> firstSightings = [];
    private readonly TimeGrid grid = pass.Grid;
    private readonly double slack = pass.Grid.Slack;
    private long roundedStays;
    private long raisedStays;

    /// <summary>Gathers the evidence for a step while that is on trial. Otherwise null.</summary>
    public StepChooser? Chooser { get; } = pass.StepOnTrial ? new StepChooser(pass.Grid) : null;

    /// <summary>Every stay in the order in which it finished, if they are kept.</summary>
    public List<TimedStay>? Kept { get; } = pass.KeepStays ? [] : null;

    public StaySample Sample { get; } = new();

    /// <summary>Whether a stay was too long for the step on trial. Counting has then stopped, and another pass is needed.</summary>
    public bool IsAbandoned { get; private set; }

    public IEnumerable<Tally> Tallies => counts.Select(pair => new Tally(pair.Key, pair.Value));

    /// <summary>Counts stays that are already in steps.</summary>
    public void Add(StayKey key, double count) => CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out _) += count;

    /// <summary>Measures and counts a stay that no later row can continue.</summary>
    public void Close(in TimedStay stay, RowPlace place)
    {
        TimedStay measured = Measure(stay, place);
        if (IsAbandoned)
        {
            return;
        }

        ref double count = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, measured.Key, out bool isKnownKey);
        count += stay.Weight * pass.Discount(stay.Start);

        // Only a new key can hold a new transition, which spares most stays a second look-up.
        if (!isKnownKey && !stay.Key.IsCensored)
        {
            NoteTransition(stay.Key.State, stay.Key.Next, stay.Subject, place, isDirect: true);
        }
    }

    /// <summary>Fills in a stay's steps from its times, and keeps it if stays are kept. A key without a length gets none.</summary>
    public TimedStay Measure(in TimedStay stay, RowPlace place)
    {
        StayKey key = stay.Key;
        double steps = RoundToSteps(key, grid.Between(stay.Start, stay.End));
        if (Chooser is not null)
        {
            Chooser.AddStay(key.State, grid.Elapsed(stay.Start, stay.End), hasEnded: !key.IsCensored);
            IsAbandoned |= !key.IsCensored && steps > StepChooser.MaxSteps + 1;
        }
        else if (steps is not <= Limits.MaxStaySteps)
        {
            throw TooLong(stay, steps, place);
        }

        int wholeSteps = (int)double.MinNative(steps, Limits.MaxStaySteps);
        StayKey measuredKey = key.HasLength ? key with { Steps = wholeSteps } : key;
        TimedStay measured = stay with { Key = measuredKey, StepsSeen = wholeSteps };
        Kept?.Add(measured);
        Sample.Offer(measured);
        return measured;
    }

    /// <summary>Keeps the place of a transition's first direct sighting or, until there is one, of its first across a gap.</summary>
    public void NoteTransition(int from, int to, int subject, RowPlace place, bool isDirect)
    {
        if (!firstSightings.TryGetValue((from, to), out Sighting? earlier) || (isDirect && !earlier.IsDirect))
        {
            firstSightings[(from, to)] = new Sighting(pass.Describe(place, subject), isDirect);
        }
    }

    /// <param name="names">The name of each state, by its index in the pass.</param>
    public FirstTransition[] FirstTransitions(string[] names) =>
        [.. firstSightings.Select(pair => new FirstTransition(names[pair.Key.From], names[pair.Key.To], pair.Value))];

    public IEnumerable<Note> Notes()
    {
        if (roundedStays > 0)
        {
            yield return new Note(
                NoteCode.StaysRounded,
                $"Rounded the length of {Words.Count(roundedStays, "stay")} to whole steps of {grid.InWords(1)}."
            );
        }

        if (raisedStays > 0)
        {
            yield return new Note(
                NoteCode.StaysRaised,
                $"Raised {Words.Count(raisedStays, "stay")} of less than half a step to one step, so that no move is lost."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RoundToSteps(StayKey key, double exactSteps)
    {
        double steps = TimeGrid.RoundHalfUp(exactSteps);
        if (!key.HasLength)
        {
            return steps;
        }

        // A stay that ended was at risk for at least one step after its entry.
        double minSteps = key.IsCensored ? key.Entry : key.Entry + 1;
        if (steps < minSteps && !key.IsCensored)
        {
            raisedStays++;
        }

        if (steps >= minSteps && Math.Abs(steps - exactSteps) > slack)
        {
            roundedStays++;
        }

        return double.MaxNative(steps, minSteps);
    }

    private SojournException TooLong(in TimedStay stay, double steps, RowPlace place) =>
        pass.Error(
            place,
            stay.Subject,
            ErrorCode.LimitExceeded,
            $"a stay in {pass.Name(RowState.Of(stay.Key.State))} from {grid.At(stay.Start)} to {grid.At(stay.End)} "
                + $"has {Words.Count(steps, "step")}, and the limit is {Words.Rounded(Limits.MaxStaySteps)}. "
                + $"Is a time mistyped, or is {Option.Step} {grid.Step} too small?"
        );
}

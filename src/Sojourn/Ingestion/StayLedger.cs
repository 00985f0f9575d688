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
    private readonly TimeGrid grid = pass.Grid;
    private readonly double slack = pass.Grid.Slack;
    private long rounded,
        raised;

    public StepChooser Chooser { get; } = new(pass.Grid.IsDated);

    /// <summary>Every stay in the order in which it finished, if they are kept.</summary>
    public List<TimedStay>? Kept { get; } = pass.KeepStays ? [] : null;

    /// <summary>Where each kind of move was first seen, for the error that a prior or --absorbing may later raise.</summary>
    public Dictionary<(int From, int To), Sighting> FirstMoves { get; } = [];

    /// <summary>A stay was too long for the step on trial, so the counts are of no use.</summary>
    public bool Abandoned { get; private set; }

    public IEnumerable<Tally> Counts => counts.Select(pair => new Tally(pair.Key, pair.Value));

    public void Add(StayKey key, double count) => CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out _) += count;

    /// <summary>Counts a stay that no later row can continue.</summary>
    public void Close(in TimedStay stay, long place)
    {
        TimedStay measured = Measure(stay, place);
        if (!Abandoned)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, measured.Key, out bool seenBefore) +=
                stay.Weight * pass.Discount(stay.Start);
            if (!seenBefore && !stay.Key.IsCensored)
            {
                NoteMove(stay.Key.State, stay.Key.Next, stay.Subject, place, direct: true);
            }
        }
    }

    /// <summary>Fills in the stay's steps from its times, unless its key says that the start is unknown.</summary>
    public TimedStay Measure(in TimedStay stay, long place)
    {
        StayKey key = stay.Key;
        double exact = grid.Between(stay.Start, stay.End);
        double steps = TimeGrid.RoundHalfUp(exact);
        double least = key.Entry + (key.IsCensored ? 0 : 1);
        if (key.HasLength)
        {
            raised += steps < least && !key.IsCensored ? 1 : 0;
            rounded += steps >= least && Math.Abs(steps - exact) > slack ? 1 : 0;
            steps = double.MaxNative(steps, least);
        }

        if (pass.StepOnTrial)
        {
            Chooser.AddStay(key.State, stay.End - stay.Start, ended: !key.IsCensored);
            Abandoned |= !key.IsCensored && steps > StepChooser.MaxSteps + 1;
        }

        if (!(steps <= Limits.MaxStaySteps) && !pass.StepOnTrial)
        {
            throw pass.Error(
                place,
                stay.Subject,
                $"a stay in {pass.Name(key.State)} from {grid.At(stay.Start)} to {grid.At(stay.End)} has {Words.Count(steps, "step")}, and the "
                    + $"limit is {Words.Rounded(Limits.MaxStaySteps)}. Is a time mistyped, or is --step {grid.Step} too small?"
            );
        }

        int whole = (int)double.MinNative(steps, Limits.MaxStaySteps);
        TimedStay measured = stay with { Key = key.HasLength ? key with { Steps = whole } : key, StepsSeen = whole };
        Kept?.Add(measured);
        return measured;
    }

    public void NoteMove(int from, int to, int subject, long place, bool direct)
    {
        if (!FirstMoves.TryGetValue((from, to), out Sighting? earlier) || (direct && !earlier.IsDirect))
        {
            FirstMoves[(from, to)] = new Sighting(pass.Describe(place, subject), direct);
        }
    }

    public IEnumerable<Note> Notes()
    {
        if (rounded > 0)
        {
            yield return new Note($"Rounded the length of {Words.Count(rounded, "stay")} to whole steps of {grid.InWords(1)}.");
        }

        if (raised > 0)
        {
            yield return new Note($"Raised {Words.Count(raised, "stay")} of less than half a step to one step, so that no move is lost.");
        }
    }
}

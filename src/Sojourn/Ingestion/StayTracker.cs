using System.Runtime.CompilerServices;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Follows each subject from sighting to sighting, in time order, and hands finished stays to the ledger.</summary>
internal sealed class StayTracker(Pass pass, StayLedger ledger)
{
    private readonly Dictionary<int, List<int>> earlierTies = [];
    private readonly Dictionary<int, List<int>> resent = [];
    private readonly double until = pass.Until;
    private Cursor[] cursors = [];

    /// <summary>The profile of the row at hand, which any stay that it begins takes.</summary>
    public int Profile { get; set; }

    public long MissingStates { get; private set; }

    public long Gaps { get; private set; }

    public long RowsSentAgain { get; private set; }

    public ref Cursor this[int subject]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (subject >= cursors.Length)
            {
                Grow(subject);
            }

            return ref cursors[subject];
        }
    }

    /// <summary>Reads both ends of these rows' cursors. The reads do not wait for one another, as they would row by row.</summary>
    /// <returns>A sum of no meaning, without which the compiler would drop the reads.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public double Fetch(ReadOnlySpan<HistoryRow> rows)
    {
        double sum = 0;
        foreach (ref readonly HistoryRow row in rows)
        {
            if ((uint)row.Subject < cursors.Length)
            {
                sum += cursors[row.Subject].Start + Unsafe.BitCast<bool, byte>(cursors[row.Subject].AtSavedClock);
            }
        }

        return sum;
    }

    /// <summary>Takes up a subject of a saved model.</summary>
    public void Resume(int subject, Subject saved, int[] states, int[] profiles)
    {
        int[] ties = [.. saved.Ties.Select(state => state == HistoryRow.Missing ? state : states[state])];
        this[subject] = new Cursor
        {
            State = states[saved.State],
            Shown = saved.Interrupted && (saved.Clock > saved.Seen || ties.Length > 0) ? HistoryRow.Missing : states[saved.State],
            ShownBefore = ties.Length > 0 ? ties[^1] : Cursor.Nothing,
            Start = saved.Start,
            Seen = saved.Seen,
            Clock = saved.Clock,
            Entry = saved.Entry,
            Profile = profiles[saved.Profile],
            Weight = saved.Weight,
            UnknownStart = saved.UnknownStart,
            Interrupted = saved.Interrupted,
            Censored = saved.Censored,
            IsResumed = true,
            AtSavedClock = true,
            HasEarlierTies = ties.Length > 1,
        };
        if (ties.Length > 1)
        {
            earlierTies[subject] = [.. ties[..^1]];
        }
    }

    /// <summary>The subject was in this state, or its state was missing, at this time.</summary>
    public void See(int subject, double time, int state, long place)
    {
        ref Cursor c = ref cursors[subject];
        if ((c.AtSavedClock && HoldBack(subject, time, state, place)) || time > until)
        {
            return;
        }

        if (time != c.Clock)
        {
            (c.Clock, c.ShownBefore, c.HasEarlierTies) = (time, Cursor.Nothing, false);
        }
        else if (state != c.Shown)
        {
            PushTie(subject, ref c);
        }

        c.Shown = state;
        c.Censored = false;
        if (state == HistoryRow.Missing)
        {
            MissingStates++;
            c.Interrupted = true;
        }
        else if (c.HasStay && !c.Interrupted && !c.StartsAfresh)
        {
            c.Seen = time;
            if (state != c.State)
            {
                ledger.Close(c.Stay(subject, next: state), place);
                c.Begin(state, time, unknownStart: false, Profile);
            }
        }
        else
        {
            BeginAfterBreak(subject, ref c, state, place);
        }
    }

    /// <summary>Nothing is known of the subject until its next sighting.</summary>
    public void Interrupt(int subject)
    {
        Settle(subject);
        Gaps += cursors[subject].Interrupted ? 0 : 1;
        cursors[subject].Interrupted = true;
    }

    /// <summary>Applies the rows held back at a saved subject's last time, less those that repeat what the model holds.</summary>
    public void Settle(int subject)
    {
        ref Cursor c = ref cursors[subject];
        if (!c.AtSavedClock)
        {
            return;
        }

        c.AtSavedClock = false;
        if (resent.Remove(subject, out List<int>? again))
        {
            int[] known = [.. Ties(subject), c.Shown];
            int overlap = Math.Min(known.Length, again.Count);
            while (overlap > 0 && !known.AsSpan(^overlap).SequenceEqual(again.ToArray().AsSpan(0, overlap)))
            {
                overlap--;
            }

            RowsSentAgain += overlap;
            foreach (int state in again.Skip(overlap))
            {
                See(subject, c.Clock, state, Pass.NoPlace);
            }
        }
    }

    /// <summary>Ends observation, and gives where the subject stands; null if its state was never seen.</summary>
    public Subject? Finish(int subject, int[] states)
    {
        ref Cursor c = ref this[subject];
        Profile = c.Profile;
        Settle(subject);
        if (!c.HasStay)
        {
            return null;
        }

        if (double.IsFinite(until) && until > c.Clock && !c.Interrupted && !c.Censored && !(until - c.Clock > pass.MaxGap))
        {
            See(subject, until, c.State, Pass.NoPlace);
        }

        ledger.Measure(c.Stay(subject, StayKey.None), Pass.NoPlace);
        return new Subject
        {
            Id = pass.Subjects[subject],
            State = states[c.State],
            Start = c.Start,
            Seen = c.Seen,
            Clock = c.Clock,
            Entry = c.Entry,
            Profile = c.Profile,
            UnknownStart = c.UnknownStart,
            Interrupted = c.Interrupted,
            Censored = c.Censored,
            Weight = c.Weight,
            Ties = Array.ConvertAll(Ties(subject), state => state == HistoryRow.Missing ? state : states[state]),
        };
    }

    private void BeginAfterBreak(int subject, ref Cursor c, int state, long place)
    {
        bool isFirst = !c.HasStay;
        if (!isFirst)
        {
            ledger.Close(c.Stay(subject, StayKey.None), place);
            if (state != c.State)
            {
                ledger.NoteMove(c.State, state, subject, place, direct: false);
            }
        }

        c.Begin(state, c.Clock, unknownStart: isFirst && pass.UnderWay is double begin ? c.Clock <= begin : c.Interrupted, Profile);
        if (isFirst)
        {
            c.IsInFirstStay = true;
            c.KeepAsFirst();
        }
    }

    private bool HoldBack(int subject, double time, int state, long place)
    {
        double clock = cursors[subject].Clock;
        if (time < clock)
        {
            throw pass.Error(
                place,
                subject,
                $"the time {pass.Grid.At(time)} is older than what the model holds for this subject, which runs to {pass.Grid.At(clock)}. "
                    + "Give only the newer rows, or fit all rows afresh without the model."
            );
        }

        if (time > clock)
        {
            Settle(subject);
            return false;
        }

        List<int> again = resent.TryGetValue(subject, out List<int>? list) ? list : resent[subject] = [];
        if (again.Count == 0 || again[^1] != state)
        {
            again.Add(state);
        }

        return true;
    }

    private void PushTie(int subject, ref Cursor c)
    {
        if (c.ShownBefore != Cursor.Nothing)
        {
            (c.HasEarlierTies ? earlierTies[subject] : earlierTies[subject] = []).Add(c.ShownBefore);
            c.HasEarlierTies = true;
        }

        c.ShownBefore = c.Shown;
    }

    private int[] Ties(int subject) =>
        cursors[subject] switch
        {
            { HasEarlierTies: true } c => [.. earlierTies[subject], c.ShownBefore],
            { ShownBefore: not Cursor.Nothing } c => [c.ShownBefore],
            _ => [],
        };

    private void Grow(int subject)
    {
        int old = cursors.Length;
        Limits.RequireMemory(
            600.0 * subject,
            $"Following {Words.Count(subject, "subject")}",
            $"Is {Option.Id} the right column? If so, fit the subjects in shards."
        );
        Array.Resize(ref cursors, Math.Max(64, 2 * subject));
        cursors.AsSpan(old).Fill(Cursor.Unseen);
    }
}

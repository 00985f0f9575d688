using System.Runtime.CompilerServices;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>
/// The state machine that follows each subject, and hands its finished stays to the ledger. Its state is the subject's
/// <see cref="Cursor"/>. Its inputs are sightings in time order, each of which says that the subject was in a state at a time.
/// </summary>
internal sealed class StayTracker(Pass pass, StayLedger ledger, RowCounts counts)
{
    /// <summary>The memory that must be at hand for each subject before the cursors are given room for twice as many.</summary>
    private const double BytesPerSubject = 600;
    private const int MinCursors = 64;

    private readonly TiedStates ties = new();
    private readonly ResentRows resent = new(counts);
    private readonly double until = pass.Until;
    private readonly Bridges? bridges = pass.Options.Bridge is null
        ? null
        : new Bridges(new GapLimit(pass.Options.Bridge, Option.Bridge, pass.Grid), counts);
    private Cursor[] cursors = [];

    /// <summary>The profile of the row at hand, which any stay that it begins takes.</summary>
    public int Profile { get; set; }

    /// <summary>A subject's cursor. The reference holds until a subject with a higher index is asked for.</summary>
    public ref Cursor this[int subject]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (subject >= cursors.Length)
            {
                MakeRoomFor(subject);
            }

            return ref cursors[subject];
        }
    }

    /// <summary>Reads both ends of these rows' cursors. The reads do not wait for one another, as they would row by row.</summary>
    /// <returns>A sum of no meaning, without which the compiler would drop the reads.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public double Prefetch(ReadOnlySpan<HistoryRow> rows)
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
    /// <param name="subject">Its index in this pass.</param>
    /// <param name="saved">Where it stood.</param>
    /// <param name="states">This pass's index of each of the model's states.</param>
    /// <param name="profiles">The same for the model's profiles.</param>
    public void Resume(int subject, Subject saved, int[] states, int[] profiles)
    {
        RowState state = RowState.Of(states[saved.State]);
        bool lastRowWasMissing = saved.Interrupted && (saved.Clock > saved.Seen || saved.Ties.Length > 0);
        ref Cursor cursor = ref this[subject];
        cursor = new Cursor
        {
            State = state,
            Shown = lastRowWasMissing ? RowState.Missing : state,
            ShownBefore = RowState.None,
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
        };
        if (lastRowWasMissing)
        {
            // The model does not hold when the state went missing. The last sighting is the earliest that it can have been.
            bridges?.Begin(subject, saved.Seen);
        }

        foreach (int tie in saved.Ties)
        {
            ties.Push(subject, ref cursor, tie == Subject.MissingState ? RowState.Missing : RowState.Of(states[tie]));
        }
    }

    /// <summary>Takes a sighting: the subject was in this state, or its state was missing, at this time.</summary>
    public void See(int subject, double time, RowState state, RowPlace place)
    {
        ref Cursor cursor = ref cursors[subject];
        if (cursor.AtSavedClock)
        {
            if (time <= cursor.Clock)
            {
                HoldBack(subject, time, state, place);
                return;
            }

            LeaveSavedClock(subject);
        }

        if (time > until)
        {
            return;
        }

        AdvanceClock(subject, ref cursor, time, state);
        if (state.IsMissing)
        {
            SeeMissing(subject, ref cursor);
        }
        else if (!cursor.HasStay)
        {
            BeginHistory(ref cursor, state);
        }
        else if ((cursor.Interrupted || cursor.StartsAfresh) && !TryBridge(subject, ref cursor, state))
        {
            BeginAfterBreak(subject, ref cursor, state, place);
        }
        else
        {
            cursor.Seen = time;
            if (state != cursor.State)
            {
                ledger.Close(cursor.Stay(subject, next: state.Index), place);
                cursor.BeginStay(state, time, unknownStart: false, Profile);
            }
        }
    }

    /// <summary>Takes a sighting that shows no new state, only that time has passed.</summary>
    public void SeeUnchanged(int subject, double time, RowPlace place)
    {
        RowState shown = cursors[subject].Shown;
        if (shown.IsKnown)
        {
            See(subject, time, shown, place);
        }
    }

    /// <summary>Ends observation of a subject at a time. Any later row begins a stay with an unknown start.</summary>
    public void Censor(int subject, double time, RowPlace place)
    {
        ref Cursor cursor = ref cursors[subject];
        See(subject, time, cursor.Shown.IsKnown && !cursor.Interrupted ? cursor.Shown : RowState.Missing, place);
        bridges?.Cancel(subject);
        if (time <= until)
        {
            cursor.Interrupted = true;
            cursor.Censored = true;
            cursor.IsIncomplete = true;
        }
    }

    /// <summary>Counts a row whose state is missing, once its sightings have been taken.</summary>
    public void CountMissingRow(int subject)
    {
        counts.MissingStates++;
        bridges?.CountRow(subject);
    }

    /// <summary>Moves a subject whose history is complete into the final state, at the time of its last sighting.</summary>
    public void Complete(int subject, RowState final)
    {
        ref Cursor cursor = ref this[subject];

        // A saved subject with no new rows was left open for a reason.
        if (cursor.HasStay && !cursor.IsIncomplete && !cursor.AtSavedClock && !pass.IsAbsorbing(cursor.State))
        {
            Profile = cursor.Profile;
            See(subject, cursor.Clock, final, RowPlace.None);
            counts.Finished++;
        }
    }

    /// <summary>Says that nothing is known of the subject until its next sighting.</summary>
    public void Interrupt(int subject)
    {
        LeaveSavedClock(subject);
        bridges?.Cancel(subject);
        ref Cursor cursor = ref cursors[subject];
        cursor.StartsAfresh = false;
        if (!cursor.Interrupted)
        {
            counts.Interruptions++;
            cursor.Interrupted = true;
        }
    }

    /// <summary>
    /// Says that no more sightings will come at a saved subject's last time. Those held back are then taken, less any that repeat
    /// what the model holds. For any other subject this does nothing.
    /// </summary>
    public void LeaveSavedClock(int subject)
    {
        ref Cursor cursor = ref cursors[subject];
        if (!cursor.AtSavedClock)
        {
            return;
        }

        cursor.AtSavedClock = false;
        if (resent.Holds(subject))
        {
            TakeHeldSightings(subject, ref cursor);
        }
    }

    /// <summary>Ends observation of a subject.</summary>
    /// <param name="subject">Its index.</param>
    /// <param name="states">The final index of each of this pass's states.</param>
    /// <returns>Where the subject stands, or null if its state was never seen.</returns>
    public Subject? Finish(int subject, int[] states)
    {
        ref Cursor cursor = ref this[subject];
        Profile = cursor.Profile;
        LeaveSavedClock(subject);
        if (!cursor.HasStay)
        {
            return null;
        }

        if (LastsToEndOfObservation(cursor))
        {
            See(subject, until, cursor.State, RowPlace.None);
        }

        ledger.Measure(cursor.Stay(subject, next: StayKey.None), RowPlace.None);
        return new Subject
        {
            Id = pass.Subjects[subject],
            State = states[cursor.State.Index],
            Start = cursor.Start,
            Seen = cursor.Seen,
            Clock = cursor.Clock,
            Entry = cursor.Entry,
            Profile = cursor.Profile,
            UnknownStart = cursor.UnknownStart,
            Interrupted = cursor.Interrupted,
            Censored = cursor.Censored,
            Weight = cursor.Weight,
            Readings = pass.Readings?.Of(subject) ?? [],
            Ties = Array.ConvertAll(ties.Of(subject, cursor), tie => tie.IsMissing ? Subject.MissingState : states[tie.Index]),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdvanceClock(int subject, ref Cursor cursor, double time, RowState state)
    {
        if (time != cursor.Clock)
        {
            cursor.Clock = time;
            TiedStates.Clear(ref cursor);
        }
        else if (state != cursor.Shown)
        {
            ties.Push(subject, ref cursor, cursor.Shown);
        }

        cursor.Shown = state;
        cursor.Censored = false;
        cursor.IsIncomplete = false;
    }

    private void SeeMissing(int subject, ref Cursor cursor)
    {
        if (cursor.HasStay && !cursor.Interrupted)
        {
            bridges?.Begin(subject, cursor.Clock);
        }

        cursor.Interrupted = true;
        cursor.StartsAfresh = false;
    }

    /// <summary>Undoes an interruption by a short run of missing states, if the same state follows it.</summary>
    private bool TryBridge(int subject, ref Cursor cursor, RowState state)
    {
        if (bridges is null || !bridges.TrySpan(subject, cursor.Clock, isSameState: state == cursor.State))
        {
            return false;
        }

        cursor.Interrupted = false;
        cursor.StartsAfresh = false;
        return true;
    }

    private void BeginHistory(ref Cursor cursor, RowState state)
    {
        // Unless the options say which first stays were under way, one that follows missing states may have begun among them.
        bool unknownStart = pass.UnderWay is double dataBegin ? cursor.Clock <= dataBegin : cursor.Interrupted && !cursor.StartsAfresh;
        cursor.BeginFirstStay(state, unknownStart, Profile);
    }

    /// <summary>Censors the open stay where it was last seen, and begins another.</summary>
    private void BeginAfterBreak(int subject, ref Cursor cursor, RowState state, RowPlace place)
    {
        ledger.Close(cursor.Stay(subject, next: StayKey.None), place);
        if (state != cursor.State)
        {
            ledger.NoteTransition(cursor.State.Index, state.Index, subject, place, isDirect: false);
        }

        cursor.BeginStay(state, cursor.Clock, unknownStart: cursor.Interrupted && !cursor.StartsAfresh, Profile);
    }

    private void HoldBack(int subject, double time, RowState state, RowPlace place)
    {
        double savedClock = cursors[subject].Clock;
        if (time < savedClock)
        {
            throw pass.Error(
                place,
                subject,
                ErrorCode.InconsistentHistory,
                $"the time {pass.Grid.At(time)} is older than what the model holds for this subject, "
                    + $"which runs to {pass.Grid.At(savedClock)}. Give only the newer rows, or fit all rows afresh without the model."
            );
        }

        resent.Hold(subject, state);
    }

    private void TakeHeldSightings(int subject, ref Cursor cursor)
    {
        RowState[] known = [.. ties.Of(subject, cursor), cursor.Shown];
        foreach (RowState state in resent.Release(subject, known))
        {
            See(subject, cursor.Clock, state, RowPlace.None);
        }
    }

    /// <summary>Whether the open stay is taken to have gone on after the subject's last row, up to <see cref="Pass.Until"/>.</summary>
    private bool LastsToEndOfObservation(in Cursor cursor) =>
        double.IsFinite(until)
        && until > cursor.Clock
        && !cursor.Interrupted
        && !cursor.Censored
        && !pass.MaxGap.IsExceededBy(until - cursor.Clock);

    private void MakeRoomFor(int subject)
    {
        Limits.RequireMemory(
            BytesPerSubject * subject,
            $"Following {Words.Count(subject, "subject")}",
            $"Is {Option.Id} the right column? If so, fit the subjects in shards."
        );
        int oldLength = cursors.Length;
        Array.Resize(ref cursors, Math.Max(MinCursors, 2 * subject));
        cursors.AsSpan(oldLength).Fill(Cursor.Unseen);
    }
}

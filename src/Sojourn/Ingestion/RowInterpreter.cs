using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Turns rows of each kind into sightings, and refuses those that contradict one another.</summary>
internal sealed class RowInterpreter(Pass pass, StayLedger ledger, StayTracker tracker) : RowTaker
{
    private readonly double until = pass.Until,
        maxGap = pass.MaxGap;
    private readonly bool onTrial = pass.StepOnTrial;
    private readonly double longGap = 1.5 * pass.Grid.ToRaw(pass.Grid.Step, Option.Step);
    private PreviousRow[] previousRows = [];
    private long repeats,
        lateChanges;

    public long Rows { get; private set; }

    public long RowsAfterUntil { get; private set; }

    public long GapsBetweenIntervals { get; private set; }

    /// <summary>Subjects of a saved model whose new rows have no times, so that rows sent again cannot be told.</summary>
    public long ContinuedWithoutTimes { get; private set; }

    /// <summary>Some rows stood for many stays, so the stays cannot be listed one by one.</summary>
    public bool HasCounts { get; private set; }

    /// <summary>Rows whose group or covariates differed from those with which their stay began.</summary>
    public long ProfileChanges { get; private set; }

    /// <summary>Rows often show a state again after a silence, and changes are seen after silences too, as at visits.</summary>
    public bool LooksLikeVisits =>
        repeats > pass.Subjects.Count && 4 * repeats > Rows && 2 * lateChanges > Rows - repeats - pass.Subjects.Count;

    /// <summary>The latest raw time of any subject.</summary>
    public double Latest { get; private set; } = double.NegativeInfinity;

    /// <summary>A subject's rows were not in time order, or clashed in a way that sorting them may mend.</summary>
    public bool NeedsSorting { get; private set; }

    /// <summary>The rows come sorted, so a clash between them is final.</summary>
    public bool IsSorted { get; init; }

    public override void Expect(ReadOnlySpan<HistoryRow> rows) => tracker.Fetch(rows);

    public override bool Add(in HistoryRow row)
    {
        Rows++;
        if (row.Kind >= RowKind.LoneStay)
        {
            AddLoneStay(row);
            return true;
        }

        ref Cursor c = ref tracker[row.Subject];
        if (c.Weight != row.Weight)
        {
            SetWeight(row, ref c);
        }

        tracker.Profile = row.Profile;
        switch (row.Kind)
        {
            case RowKind.Event:
                AddEvent(row, ref c);
                break;
            case RowKind.Step:
                AddStep(row, ref c);
                break;
            case RowKind.Move:
                AddMove(row, ref c);
                break;
            case RowKind.Duration:
                AddDuration(row, ref c);
                break;
            default:
                AddInterval(row, ref c);
                break;
        }

        ProfileChanges += c.Profile != row.Profile && c.State == row.State && c.Seen > c.Start ? 1 : 0;
        Latest = double.MaxNative(Latest, c.Clock);
        return !NeedsSorting;
    }

    private void AddEvent(in HistoryRow row, ref Cursor c)
    {
        if (Admit(row.Time, c.AtSavedClock ? double.NegativeInfinity : c.Clock))
        {
            if (row.Time - c.Clock > maxGap && c.HasStay)
            {
                tracker.Interrupt(row.Subject);
            }

            if (row.Time - c.Clock > longGap && c.HasStay)
            {
                (repeats, lateChanges) = row.State == c.State ? (repeats + 1, lateChanges) : (repeats, lateChanges + 1);
            }

            tracker.See(row.Subject, row.Time, row.State, row.Place);
            c.Censored |= row.Next == HistoryRow.Open;
        }
    }

    private void AddStep(in HistoryRow row, ref Cursor c)
    {
        if (c.IsResumed && row.RepeatsColumns)
        {
            throw Error(
                row,
                "the model already holds this subject, and columns of these names. Give only the new ones with --columns FIRST:LAST, renaming "
                    + "them if they reuse old names, or fit this file afresh without the model."
            );
        }

        ContinuedWithoutTimes += c.AtSavedClock ? 1 : 0;
        double step = pass.Grid.Step.Value;
        double time = double.IsFinite(c.Clock) ? (Math.Round(c.Clock / step) + 1) * step : 0;
        RowsAfterUntil += time > until ? 1 : 0;
        tracker.See(row.Subject, time, row.State, row.Place);
    }

    private void AddMove(in HistoryRow row, ref Cursor c)
    {
        if (!double.IsFinite(c.Clock))
        {
            // Numeric histories start at 0. A dated one is first seen at its first move.
            if (!pass.Grid.IsDated && row.Time < 0)
            {
                throw Error(
                    row,
                    $"the time {pass.Grid.At(row.Time)} is before 0, where histories of moves start. Shift the times, or use the events layout."
                );
            }

            tracker.See(row.Subject, pass.Grid.IsDated ? row.Time : 0, row.State, row.Place);
            c.Describe(0, unknownStart: pass.Grid.IsDated, row.Profile);
        }

        if (Admit(row.Time, c.AtSavedClock ? double.NegativeInfinity : c.Clock))
        {
            if (row.Time > c.Clock)
            {
                tracker.Settle(row.Subject);
            }

            if (!c.AtSavedClock && !c.Interrupted && row.State != c.State && row.State != HistoryRow.Missing)
            {
                Clash(
                    row,
                    $"{BrokenChain(row, c.State)} If the times are lengths of stay and not clock times, name their column with --duration."
                );
                return;
            }

            if (c.Start == c.Seen && row.State == c.State && !c.AtSavedClock)
            {
                c.Describe(c.Entry, unknownStart: false, row.Profile);
            }

            End(row, ref c, row.Time, isExplicit: true);
        }
    }

    private void AddDuration(in HistoryRow row, ref Cursor c)
    {
        ContinuedWithoutTimes += c.AtSavedClock ? 1 : 0;
        tracker.Settle(row.Subject);
        ref PreviousRow previous = ref Previous(row.Subject);
        double start = double.IsFinite(c.Clock) ? c.Clock : 0;
        if (previous.Moved && row.State != c.State && row.State != HistoryRow.Missing && start < until)
        {
            throw Error(row, $"{BrokenChain(row, c.State)} Rows with durations must be in order within each subject.");
        }

        bool wasOpen =
            previous.Next == HistoryRow.Open || (previous.Next == HistoryRow.Missing && (row.State == c.State || row.UnknownStart));
        c.StartsAfresh = previous.Exists && !previous.Moved && (wasOpen || row.UnknownStart);
        if (start >= until)
        {
            RowsAfterUntil++;
            return;
        }

        AddTime(row.End);
        Begin(row, ref c, start, row.End);
        End(row, ref c, start + row.End, isExplicit: true);
        previous = new PreviousRow(row);
    }

    private void AddInterval(in HistoryRow row, ref Cursor c)
    {
        ref PreviousRow previous = ref Previous(row.Subject);
        double start = row.Time,
            end = double.IsNaN(row.End) ? row.Time : row.End;
        if (end < start)
        {
            throw Error(
                row,
                $"the stay ends at {pass.Grid.At(end)}, before its start at {pass.Grid.At(start)}. Are --start and --end the right columns?"
            );
        }

        if (row.Kind == RowKind.Risk && previous.Exists && (previous.Start, previous.End, previous.State) == (start, row.End, row.State))
        {
            AddSibling(row, ref c, ref previous);
            return;
        }

        if (!Admit(start, previous.Exists ? previous.Start : double.NegativeInfinity))
        {
            return;
        }

        AddTime(end);
        if (c.AtSavedClock)
        {
            // The open stay may come again with a later end, and so may the row that ended at the model's last time.
            bool continues = row.State == c.State && start >= c.Start && (end >= c.Clock || double.IsNaN(row.End));
            start = start < c.Clock && (continues || end == c.Clock) ? c.Clock : start;
            end = Math.Max(start, end);
            if (end > c.Clock && start >= c.Clock)
            {
                tracker.Settle(row.Subject);
            }
        }
        else if (start < c.Clock - Rounding(start))
        {
            Clash(
                row,
                $"the stay in {StateOf(row)} starts at {pass.Grid.At(start)}, but the one before it runs to {pass.Grid.At(c.Clock)}. "
                    + "Stays of one subject must not overlap: mend the times, or name the subjects' column with --id."
            );
            return;
        }

        start = c.AtSavedClock ? start : Math.Max(start, c.Clock);
        if (
            c.HasStay
            && start > c.Clock + Rounding(start)
            && !(start - c.Clock <= maxGap)
            && (previous.Exists ? !double.IsNaN(previous.End) : c.Censored)
        )
        {
            GapsBetweenIntervals++;
            tracker.Interrupt(row.Subject);
        }
        else if (previous.Exists && !c.AtSavedClock && !c.Interrupted && row.State != c.State && row.State != HistoryRow.Missing)
        {
            if (previous.Moved || (row.Kind == RowKind.Risk && previous.Next == HistoryRow.Open))
            {
                Clash(row, $"{BrokenChain(row, c.State)} Is a row missing between them?");
                return;
            }

            c.StartsAfresh = previous.Next == HistoryRow.Open;
        }

        Begin(row, ref c, start, double.IsNaN(row.End) ? double.PositiveInfinity : end - row.Time);
        End(row, ref c, Math.Max(start, end), isExplicit: !double.IsNaN(row.End));
        previous = new PreviousRow(row);
    }

    private void AddSibling(in HistoryRow row, ref Cursor c, ref PreviousRow previous)
    {
        if (row.Next >= 0 && previous.Moved)
        {
            throw Error(
                row,
                $"two moves out of {StateOf(row)} both have status 1 at {pass.Grid.At(row.End)}. Only one can have happened: is --status the right column?"
            );
        }

        if (row.Next >= 0)
        {
            End(row, ref c, row.End, isExplicit: true);
            previous = new PreviousRow(row);
        }
    }

    private void AddLoneStay(in HistoryRow row)
    {
        if (row.State == HistoryRow.Missing)
        {
            throw Error(row, "the state is missing. Fill it in or remove the row.");
        }

        if (pass.Options.HalfLife is not null)
        {
            throw Error(
                row,
                "--half-life needs to know when each stay began, and these rows do not say. Leave it out, or give rows with times."
            );
        }

        HasCounts |= row.Kind == RowKind.Count;
        double step = row.Kind == RowKind.Count ? pass.Grid.ToRaw(pass.Grid.Step, Option.Step) : 1;
        int entry = row.UnknownStart ? 0 : EntryOf(row, row.Entry * step, row.End * step);
        var key = new StayKey(
            row.State,
            entry,
            row.UnknownStart ? StayKey.None : 0,
            row.Next >= 0 && row.Next != row.State ? row.Next : StayKey.None,
            row.Profile
        );
        AddTime(row.End);
        ledger.Close(new TimedStay(Pass.NoSubject, key, 0, 0, row.End * step, row.Weight), row.Place);
    }

    private void Begin(in HistoryRow row, ref Cursor c, double start, double duration)
    {
        tracker.See(row.Subject, start, row.State, row.Place);
        if (c.Start == start && c.Seen == start && row.State == c.State && !c.AtSavedClock)
        {
            c.Describe(row.Entry > 0 ? EntryOf(row, row.Entry, duration) : c.Entry, row.UnknownStart, row.Profile);
        }
    }

    private void End(in HistoryRow row, ref Cursor c, double time, bool isExplicit)
    {
        tracker.See(row.Subject, time, row.State, row.Place);
        if (row.Next >= 0 && row.Next != row.State)
        {
            tracker.See(row.Subject, time, row.Next, row.Place);
        }
        else
        {
            c.Censored = isExplicit && time <= until;
        }
    }

    /// <summary>Whether the row is in order and within the time of observation.</summary>
    private bool Admit(double time, double previousTime)
    {
        if (time < previousTime)
        {
            NeedsSorting = true;
            return false;
        }

        if (time > until)
        {
            RowsAfterUntil++;
            return false;
        }

        AddTime(time);
        return true;
    }

    private void AddTime(double time)
    {
        if (onTrial)
        {
            ledger.Chooser.AddTime(time);
        }
    }

    private int EntryOf(in HistoryRow row, double entry, double duration) =>
        entry <= duration + Rounding(duration) + Rounding(row.Time)
            ? (int)Math.Min(Limits.MaxStaySteps - 1, TimeGrid.RoundHalfUp(pass.Grid.Between(0, entry)))
            : throw Error(
                row,
                $"the stay is first seen at age {Words.Number(entry)}, after its end. --entry is an age, and the duration counts from the true start."
            );

    private void SetWeight(in HistoryRow row, ref Cursor c) =>
        c.Weight = double.IsNaN(c.Weight)
            ? row.Weight
            : throw Error(
                row,
                $"the weight is {Words.Number(row.Weight)} here and {Words.Number(c.Weight)} on another row. --weight takes one weight per subject."
            );

    private ref PreviousRow Previous(int subject)
    {
        if (subject >= previousRows.Length)
        {
            Array.Resize(ref previousRows, Math.Max(64, 2 * subject));
        }

        return ref previousRows[subject];
    }

    /// <summary>How far apart two times may be through rounding alone, as where an end was computed from a duration.</summary>
    private static double Rounding(double time) => 1e-14 * Math.Abs(time);

    private string StateOf(in HistoryRow row) => row.State == HistoryRow.Missing ? "a missing state" : pass.Name(row.State);

    private string BrokenChain(in HistoryRow row, int current) =>
        $"this row is from {StateOf(row)}, but the row before it left the subject in {pass.Name(current)}.";

    private void Clash(in HistoryRow row, string problem) => NeedsSorting = IsSorted ? throw Error(row, problem) : true;

    private SojournException Error(in HistoryRow row, string problem) =>
        pass.Error(row.Place, row.Kind >= RowKind.LoneStay ? Pass.NoSubject : row.Subject, problem);

    private readonly struct PreviousRow(in HistoryRow row)
    {
        public bool Exists { get; } = true;

        public double Start { get; } = row.Time;

        public double End { get; } = row.End;

        public int State { get; } = row.State;

        public int Next { get; } = row.Next == row.State && row.State >= 0 ? HistoryRow.Open : row.Next;

        public bool Moved => Exists && Next >= 0;
    }
}

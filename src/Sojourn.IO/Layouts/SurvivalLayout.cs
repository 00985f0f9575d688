using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a time at risk, given by its start and end or by its length, with the event or the censoring that ends it.</summary>
internal sealed class SurvivalLayout : RowLayout
{
    private readonly SurvivalRoles roles;
    private readonly EventColumn events;
    private readonly Column state;
    private readonly Column start = Column.None;

    /// <summary>The row's end or its length.</summary>
    private readonly Column end;
    private readonly Column entry = Column.None;
    private readonly Column stataUse;
    private readonly NumberColumn numbers;
    private readonly LengthColumn lengths;
    private readonly LengthColumn entries;

    /// <summary>Null unless the rows give a date and a length.</summary>
    private readonly DatedLengths? calendar;
    private Findings found;

    public SurvivalLayout(ColumnFinder finder)
        : base(finder, Layout.Stays)
    {
        StayRoles.RefuseEndWithDuration(finder);
        roles = SurvivalRoles.Of(finder);
        Column outcome = Uses.Required(roles.Event);
        state = Uses.Optional(roles.State);
        if (roles.Start is null)
        {
            end = Uses.Required(roles.End);
            entry = Uses.Optional(Role.Entry);
            RefuseDatesAsLengths();
        }
        else
        {
            var times = new TimeRoles(finder, Uses);
            start = times.Required(roles.Start);
            end = times.Required(roles.End);
            Clock = times.Clock(Option.Start, start, roles.GivesLengths ? Column.None : end);
            calendar = roles.GivesLengths && Clock.Kind == TimeKind.Date ? new DatedLengths(Options.Step) : null;
        }

        numbers = new NumberColumn(Header, Options, Option.Duration, end, entry);
        lengths = new LengthColumn(Header, roles.GivesLengths ? end : Column.None, numbers);
        entries = new LengthColumn(Header, entry, numbers);
        Times = Clock?.Kind ?? (lengths.HasUnits ? TimeKind.Length : TimeKind.Number);
        RefuseUnlikeEntries();
        stataUse = SurvivalRoles.StataUseIn(finder);
        events = new EventColumn(finder, outcome);
    }

    public override TimeKind Times { get; }

    public override bool NumbersSubjects => !HasId;

    protected override TimeColumns? Clock { get; }

    public override void BeginPass() => found = default;

    /// <summary>Later rows may lack the signs by which the event was found.</summary>
    public override ReadOptions Remember(ReadOptions options) =>
        numbers.Remember(base.Remember(options)) with { Event = options.Event ?? Header.NameOf(Uses.ColumnOf(Role.Event)) };

    public override IEnumerable<Note> Notes() =>
        [.. base.Notes(), .. lengths.Notes(), .. calendar?.Notes(lengths) ?? [], .. events.Notes(), .. NotesOnSubjects(), .. NotesOnRows()];

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        if (row[stataUse] is [(byte)'0'])
        {
            found.UnusedRows++;
            return true;
        }

        // The number is taken before anything can fail, so that a faulty row does not shift those after it.
        ReadOnlySpan<byte> id = IdOrNumberOf(row);
        HistoryRow result = NewRow(Clock is null ? RowKind.Duration : RowKind.Interval, row, sink, place);
        string? eventName = events.Read(row);
        ReadTimes(row, sink.Grid, ref result, hasEvent: eventName is not null);

        var chainOfOneRow = new EventChains.Chain();
        ref EventChains.Chain chain = ref HasId ? ref Finder.Shared.Chains.Of(id) : ref chainOfOneRow;
        if (Clock is null && roles.End != Role.Duration && !chain.IsNew)
        {
            throw SecondRowOfSubject();
        }

        if (state.Exists)
        {
            result.State = sink.States.Intern(row.Name(state));
        }
        else
        {
            result.State = sink.States.Intern(Follow(ref chain, result, ref eventName));
        }

        result.Next = eventName is null ? NextState.Censored : NextState.Of(sink.States.Intern(eventName));
        if (result.Next.IsKnown && !result.EndsInTransition)
        {
            found.EventsOfOwnState++;
        }

        NoteStart(ref chain, ref result);
        return sink.Add(result, id);
    }

    /// <summary>Without an id each row is a subject, so no column is wanted to tell subjects apart.</summary>
    protected override bool CouldBeId(Column column) => false;

    private void ReadTimes(RowReader row, TimeGrid grid, ref HistoryRow result, bool hasEvent)
    {
        if (Clock is null)
        {
            // The plain reader refuses a missing length, and names it.
            result.Length = lengths.Read(row, grid) ?? numbers.Read(row, end);
            result.Entry = entries.Read(row, grid) ?? 0;
            return;
        }

        result.Time = Clock.Read(row, start);
        if (calendar is not null)
        {
            double length = lengths.Read(row) ?? numbers.Read(row, end);
            result.End = calendar.After(result.Time, length, lengths, grid);
        }
        else if (roles.GivesLengths)
        {
            result.End = result.Time + (lengths.Read(row, grid) ?? numbers.Read(row, end));
        }
        else
        {
            result.End = hasEvent ? Clock.Read(row, end) : Clock.ReadOptional(row, end) ?? double.NaN;
        }
    }

    /// <summary>Gives the state in which earlier events left a row's subject, and numbers the row's event if it recurs.</summary>
    private string Follow(ref EventChains.Chain chain, in HistoryRow row, ref string? eventName)
    {
        bool hasTimes = Clock is not null;
        bool isBeforeLastEvent = hasTimes && row.Time < chain.Since;
        if (isBeforeLastEvent && chain.IsSaved)
        {
            // The row has been sent again, or is at fault. The saved history decides which.
            return EventChains.AtRisk;
        }

        bool changesRowsRead = hasTimes && eventName is not null && row.Time < chain.LastStart && row.End <= chain.LastStart;
        if (changesRowsRead || (isBeforeLastEvent && chain.HasSeveralEvents))
        {
            throw OutOfOrder();
        }

        string during = isBeforeLastEvent ? EventChains.AtRisk : chain.State;
        if (during != EventChains.AtRisk)
        {
            found.RowsAfterEvents++;
        }

        if (eventName is not null)
        {
            string next = EventChains.After(during, eventName);
            found.HasRecurrence |= next != eventName;
            eventName = next;
            chain.HasSeveralEvents = during != EventChains.AtRisk;
            chain.State = next;
            chain.Since = row.End;
            chain.IsSaved = false;
        }

        return during;
    }

    /// <summary>Counts the subjects first seen after time 0 and, where they were at risk from then, makes that a delayed entry.</summary>
    private void NoteStart(ref EventChains.Chain chain, ref HistoryRow row)
    {
        double time = row.Time;
        bool hasOrigin = Times == TimeKind.Number;
        if (hasOrigin && chain.IsNew && time > 0)
        {
            found.LateSubjects++;
            if (roles.CountsFromZero)
            {
                row.Entry = time;
                row.Time = 0;
            }
        }
        else if (hasOrigin && !chain.IsNew && chain.FirstStart > 0 && time < chain.FirstStart)
        {
            if (roles.CountsFromZero)
            {
                throw OutOfOrder();
            }

            if (time <= 0)
            {
                found.LateSubjects--;
            }
        }

        chain.FirstStart = Math.Min(chain.FirstStart, time);
        chain.LastStart = Math.Max(chain.LastStart, time);
    }

    private IEnumerable<Note> NotesOnSubjects()
    {
        if (!HasId)
        {
            yield return new Note(NoteCode.NoIdColumn, $"Took each row as a subject, and numbered them. {Option.Id} names their ids.");
        }

        if (found.LateSubjects == 0)
        {
            yield break;
        }

        string late = $"The first row starts after time 0 for {Words.Count(found.LateSubjects, "subject")}";
        if (roles.CountsFromZero)
        {
            yield return new Note(NoteCode.EventCodes, $"{late}. That was read as a delayed entry into a stay that began at 0.");
        }
        else if (!roles.GivesLengths)
        {
            Message cure = $"If they were at risk from time 0, and entered late, name {Header.Quoted(start)} with {Option.Entry}.";
            yield return new Note(NoteCode.EventCodes, $"{late}, whose stay was taken to begin there. {cure}", isWarning: true);
        }
    }

    private IEnumerable<Note> NotesOnRows()
    {
        if (found.RowsAfterEvents > 0)
        {
            string numbering = found.HasRecurrence ? " An event that recurs leads to a numbered state, as in event-2." : "";
            yield return new Note(
                NoteCode.EventCodes,
                $"On {Words.Count(found.RowsAfterEvents, "row")} after an event, the subject was taken to be in the state that it led to."
                    + $"{numbering} Name a column of states with {Option.State}, or make each row a subject with {Option.Id.Set("")}.",
                isWarning: true
            );
        }

        if (found.EventsOfOwnState > 0)
        {
            yield return new Note(
                NoteCode.EventCodes,
                $"On {Words.Count(found.EventsOfOwnState, "row")} the event is the state that the subject is in, so the stay goes on. "
                    + $"To count an event that recurs, give it a state of its own, or give {Option.State.Set("")}.",
                isWarning: true
            );
        }

        if (found.UnusedRows > 0)
        {
            string rows = Words.Count(found.UnusedRows, "row");
            yield return new Note(NoteCode.RowsFiltered, $"Left out {rows} where {Header.Quoted(stataUse)} is 0, as Stata does.");
        }
    }

    private void RefuseDatesAsLengths()
    {
        string[] cells = [.. Header.Values(end)];
        if (2 * cells.Count(cell => !NumberText.LooksLikeNumber(cell) && DateText.LooksLikeDate(cell)) > cells.Length)
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"{Header.Quoted(end)} holds dates, so {Option.Event} needs {Option.Start} and {Option.End}, or else {Option.Duration}. "
                    + $"If a row is a state entered at a time, name the state with {Option.State} instead."
            );
        }
    }

    private void RefuseUnlikeEntries()
    {
        if (lengths.HasUnits != entries.HasUnits && Header.Values(entry).Any(cell => cell != "0"))
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"only one of the columns {Header.Quoted(end)} and {Header.Quoted(entry)} says its units. Write them alike."
            );
        }
    }

    private SojournException SecondRowOfSubject() =>
        new(
            ErrorCode.AmbiguousLayout,
            $"the subject has a row already, so {Header.Quoted(end)} may count from its origin or from its last row. "
                + $"For lengths that follow one another, name it with {Option.Duration}; otherwise give {Option.Start} and {Option.End}. "
                + $"If each row is a subject, give {Option.Id.Set("")}."
        );

    private static SojournException OutOfOrder() =>
        new(
            ErrorCode.MissingColumn,
            $"this row comes before one already read, and changes what that one means. "
                + $"Sort each subject's rows by their start, or name a column with the state during each row with {Option.State}."
        );

    /// <summary>What one pass over the rows had to assume.</summary>
    private struct Findings
    {
        public long UnusedRows;
        public long LateSubjects;
        public long RowsAfterEvents;
        public long EventsOfOwnState;
        public bool HasRecurrence;
    }
}

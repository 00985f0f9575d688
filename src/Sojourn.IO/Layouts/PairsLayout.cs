using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a subject, with a time and a status for each milestone. It is observed until the latest of the times.</summary>
internal sealed class PairsLayout : SubjectLayout
{
    private readonly ColumnPair[] pairs;
    private readonly EventCodes codes;

    /// <summary>When the subject came to be at risk. Without it that is time 0.</summary>
    private readonly Column start = Column.None;

    /// <summary>The milestones of the row at hand, each as its time and its index in <see cref="pairs"/>, by which ties sort.</summary>
    private readonly List<(double Time, int Pair)> reached = [];
    private long missingStatuses;

    public PairsLayout(ColumnFinder finder)
        : this(finder, PairsIn(finder)) { }

    private PairsLayout(ColumnFinder finder, ColumnPair[] pairs)
        : base(finder, Layout.Pairs, [.. pairs.SelectMany(pair => new[] { pair.Time, pair.Status })])
    {
        this.pairs = pairs;
        codes = new EventCodes(Options);
        Column[] times = Array.ConvertAll(pairs, pair => pair.Time);
        Clock = new TimeColumns(Header, Options, Option.Columns, times);
        if (Clock.Kind == TimeKind.Date || finder.IsGiven(Role.Start))
        {
            var timeRoles = new TimeRoles(finder, Uses);
            start = timeRoles.Required(Role.Start);
            Clock = timeRoles.Clock(Option.Columns, [start, .. times]);
        }
    }

    public override bool NumbersSubjects => !HasId;

    protected override TimeColumns Clock { get; }

    public override void BeginPass()
    {
        base.BeginPass();
        missingStatuses = 0;
    }

    public override IEnumerable<Note> Notes()
    {
        List<Note> notes = [.. base.Notes()];
        if (Options.Columns is null && HalfPairs.Among(Uses.Unused.Except(Range), pairs, Header) is [_, ..] halves)
        {
            Message text =
                $"Did not read {Words.List(halves.Select(Header.NameOf))}: a milestone needs both a time and a status of 0 or 1. "
                + $"Add or mend what is lacking, or choose the pairs with {Option.Columns:FIRST:LAST}.";
            notes.Add(new Note(NoteCode.ColumnRange, text, isWarning: true));
        }

        if (missingStatuses > 0)
        {
            Message text = $"A status is missing beside {Words.Count(missingStatuses, "time")}. Such a milestone was taken as not reached.";
            notes.Add(new Note(NoteCode.EventCodes, text, isWarning: true));
        }

        return notes;
    }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        ReadOnlySpan<byte> id = HasId ? NewSubjectOf(row, place) : IdOrNumberOf(row);
        HistoryRow result = NewRow(RowKind.Event, row, sink, place);
        result.Time = start.Exists ? Clock.Read(row, start) : 0;
        double end = FindReached(row, result.Time);
        result.State = sink.States.Intern(EventChains.AtRisk);
        foreach ((double time, int pair) in reached)
        {
            if (!sink.Add(result, id))
            {
                return false;
            }

            result.Time = time;
            result.State = sink.States.Intern(pairs[pair].Name);
        }

        if (!sink.Add(result, id))
        {
            return false;
        }

        // The last state is seen once more, and its stay is censored there.
        result.Time = end;
        result.Next = NextState.Censored;
        return sink.Add(result, id);
    }

    protected override Message DescribeRange()
    {
        IEnumerable<string> phrases = pairs.Select(pair => $"{Header.Quoted(pair.Time)} with {Header.Quoted(pair.Status)}");
        return $"Read {Words.Count(pairs.Length, "pair")} of a time and a status: {string.Join(", ", phrases)}.";
    }

    private static ColumnPair[] PairsIn(ColumnFinder finder)
    {
        ColumnPair[] pairs = finder.Options.Columns is null ? PairFinder.Evident(finder) : PairFinder.InRange(finder, RangeOf(finder));
        if (pairs.Length == 0)
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"no pair of a time and a status of 0 or 1, such as rel and rel.s, was found. {finder.Header.Listing} "
                    + $"Give their range with {Option.Columns:FIRST:LAST}, and any other code for censoring with {Option.Censored}."
            );
        }

        return pairs;
    }

    /// <summary>Fills <see cref="reached"/>, and gives the end of observation.</summary>
    private double FindReached(RowReader row, double origin)
    {
        reached.Clear();
        double end = origin;
        for (int index = 0; index < pairs.Length; index++)
        {
            ColumnPair pair = pairs[index];
            bool? happened = Happened(row, pair.Status);
            double? stated = happened == true ? Clock.Read(row, pair.Time) : Clock.ReadOptional(row, pair.Time);
            if (stated is not double time)
            {
                continue;
            }

            if (time < origin)
            {
                throw BeforeStart(row, pair.Time);
            }

            end = Math.Max(end, time);
            if (happened == true)
            {
                reached.Add((time, index));
            }
            else if (happened is null)
            {
                missingStatuses++;
            }
        }

        reached.Sort();
        return end;
    }

    /// <summary>Whether a milestone was reached, or null where its status is missing.</summary>
    private bool? Happened(RowReader row, Column status)
    {
        if (!codes.AreGiven && row[status] is [(byte)'0' or (byte)'1'])
        {
            return row[status][0] == '1';
        }

        string text = row.Text(status);
        if (codes.IsCensored(text))
        {
            return false;
        }

        if (codes.IsMissing(text))
        {
            return null;
        }

        if (codes.AreGiven || YesOrNo.Parse(text) == true)
        {
            return true;
        }

        throw new SojournException(
            ErrorCode.InvalidValue,
            $"the status in column {Header.Quoted(status)} is {Words.Quote(text)}, not 0 or 1. "
                + $"Mend it, or list the codes for a milestone that was not reached with {Option.Censored}."
        );
    }

    private SojournException BeforeStart(RowReader row, Column time) =>
        new(
            ErrorCode.InconsistentHistory,
            $"{Words.Quote(row.Text(time))} in column {Header.Quoted(time)} is before the subject's start. "
                + $"Mend it, or name the column of starts with {Option.Start}."
        );
}

using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a subject, with a column per state that holds the time at which it was entered.</summary>
internal sealed class MilestonesLayout : SubjectLayout
{
    /// <summary>The milestones of the row at hand. The list is reused, so that a row allocates none.</summary>
    private readonly List<Milestone> reached = [];

    /// <summary>The columns of the range, but for those that hold only the time of day of another.</summary>
    private readonly Column[] milestones;

    /// <summary>When observation ended.</summary>
    private readonly Column end;

    public MilestonesLayout(ColumnFinder finder)
        : base(finder, Layout.Milestones)
    {
        // A column in the range is a milestone, even if it is called "end".
        bool isEndAMilestone = !finder.IsGiven(Role.End) && Range.Intersect(finder.Candidates(Role.End)).Any();
        var times = new TimeRoles(finder, Uses);
        milestones = TimeRoles.WithoutTimesOfDay(finder, Range);
        end = isEndAMilestone ? Column.None : times.Optional(Role.End);
        Clock = times.Clock(Option.Columns, [.. milestones, end]);
    }

    protected override TimeColumns Clock { get; }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Event, row, sink, place);
        ReadOnlySpan<byte> id = NewSubjectOf(row, place);
        FindReached(row);
        if (reached.Count == 0)
        {
            result.State = RowState.Missing;
            return sink.Add(result, id);
        }

        foreach (Milestone milestone in reached)
        {
            result.Time = milestone.Time;
            result.State = sink.States.Intern(Header.NameOf(milestones[milestone.Position]));
            if (!sink.Add(result, id))
            {
                return false;
            }
        }

        if (Clock.ReadOptional(row, end) is not double endTime)
        {
            return true;
        }

        if (endTime < result.Time)
        {
            throw EndBeforeLastMilestone(row);
        }

        // The last state is seen once more, and its stay is censored there.
        result.Time = endTime;
        result.Next = NextState.Censored;
        return sink.Add(result, id);
    }

    private void FindReached(RowReader row)
    {
        reached.Clear();
        for (int position = 0; position < milestones.Length; position++)
        {
            if (Clock.ReadOptional(row, milestones[position]) is double time)
            {
                reached.Add(new Milestone(time, position));
            }
        }

        reached.Sort();
    }

    private SojournException EndBeforeLastMilestone(RowReader row) =>
        new(
            ErrorCode.InconsistentHistory,
            $"observation ends at {Words.Quote(row.Text(end))}, before {Header.Quoted(milestones[reached[^1].Position])}. "
                + $"Is {Option.End} the right column?"
        );

    /// <summary>A state entered. Those entered at the same time sort in the order of the range.</summary>
    private readonly record struct Milestone(double Time, int Position) : IComparable<Milestone>
    {
        public int CompareTo(Milestone other) => Time == other.Time ? Position.CompareTo(other.Position) : Time.CompareTo(other.Time);
    }
}

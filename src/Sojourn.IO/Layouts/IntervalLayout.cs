using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;

namespace Sojourn.IO.Layouts;

/// <summary>
/// A row is a subject, with the last time at which its event had not happened and the first at which it had. It gives up to three
/// visits: those two, and one where the subject begins to be at risk.
/// </summary>
internal sealed class IntervalLayout : RowLayout
{
    private const string AtRisk = "at-risk";
    private const string Event = "event";

    private readonly Column start;
    private readonly Column left;
    private readonly Column right;

    public IntervalLayout(ColumnFinder finder, (string Left, string Right) columns)
        : base(finder, Layout.Events)
    {
        var times = new TimeRoles(finder, Uses);
        left = times.Required(Role.IntervalLeft.NamedAs(columns.Left));
        right = times.Required(Role.IntervalRight.NamedAs(columns.Right));
        start = finder.IsGiven(Role.Start) ? times.Optional(Role.Start) : Column.None;
        Clock = times.Clock(Option.Interval, start, left, right);
        if (Clock.Kind == TimeKind.Date && !start.Exists)
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"the intervals are dates, so each subject needs one from which it was at risk. Name that column with {Option.Start}."
            );
        }
    }

    public override bool NumbersSubjects => !HasId;

    protected override TimeColumns Clock { get; }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        double began = start.Exists ? Clock.Read(row, start) : 0;
        double without = IsInfinite(row, left, "-") ? began : Clock.ReadOptional(row, left) ?? began;
        double? with = IsInfinite(row, right, "") ? null : Clock.ReadOptional(row, right);
        if (without < began || with < without)
        {
            throw new SojournException(
                ErrorCode.InconsistentHistory,
                $"the times run backward: a subject is at risk from {(start.Exists ? Header.Quoted(start) : "0")}, and then comes "
                    + $"{Header.Quoted(left)} and then {Header.Quoted(right)}. Mend the row, or see to the order in {Option.Interval}."
            );
        }

        HistoryRow result = NewRow(RowKind.Event, row, sink, place);
        byte[] id = IdOrNumberOf(row).ToArray();
        bool Add(double time, string state)
        {
            result.Time = time;
            result.State = sink.States.Intern(state);
            return sink.Add(result, id);
        }

        return Add(began, AtRisk) && (without == began || Add(without, AtRisk)) && (with is not double time || Add(time, Event));
    }

    /// <summary>Each row is a subject, so no column is missed as an id.</summary>
    protected override bool CouldBeId(Column column) => false;

    /// <summary>R writes an open end as Inf, and pandas as inf.</summary>
    private static bool IsInfinite(RowReader row, Column column, string sign) =>
        row.Text(column).Trim().ToUpperInvariant() is string text && (text == $"{sign}INF" || text == $"{sign}INFINITY");
}

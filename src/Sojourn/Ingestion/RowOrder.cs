using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>What the order of a source's rows says about it, table by table.</summary>
internal sealed class RowOrder(Pass pass)
{
    /// <summary>Lengths of stay fall from one row to the next half of the time. A share above this is not a few late entries.</summary>
    private const double FallsOfLengths = 0.25;

    // By table: from each row to the next; and from each row to the same subject's next.
    private readonly List<TimeTrend> ofRows = [];
    private readonly List<TimeTrend> withinSubjects = [];

    private RowPlace lastPlace;
    private double lastTime;
    private RowPlace firstClockChange;
    private bool couldBeLengths = !pass.Grid.IsDated;

    /// <summary>Whether rows that were taken as they came had ties that must be reversed, though no subject's times fell.</summary>
    public bool HasTiesToReverse => ofRows.Exists(trend => trend.IsNewestFirst && trend.Ties > 0);

    /// <summary>Takes the source's rows as they come.</summary>
    public void Add(ReadOnlySpan<HistoryRow> rows)
    {
        // One rise settles a table, and nearly every table has one among its first rows.
        if (rows.IsEmpty || (rows[0].Place.Table == rows[^1].Place.Table && TrendOf(ofRows, rows[0].Place.Table).Rises > 0))
        {
            return;
        }

        foreach (ref readonly HistoryRow row in rows)
        {
            if (row.HasTime && AreComparable(lastPlace, row.Place))
            {
                TrendOf(ofRows, row.Place.Table).Add(lastTime, row.Time);
            }

            lastPlace = row.Place;
            lastTime = row.Time;
        }
    }

    /// <summary>Takes two of one subject's rows that follow each other in the source.</summary>
    /// <param name="before">The one that comes first.</param>
    /// <param name="after">The other.</param>
    /// <param name="areAdjacent">Whether no other subject's row lies between them.</param>
    public void AddPair(in HistoryRow before, in HistoryRow after, bool areAdjacent)
    {
        if (!after.HasTime || !AreComparable(before.Place, after.Place))
        {
            return;
        }

        ref TimeTrend trend = ref TrendOf(withinSubjects, after.Place.Table);
        trend.Add(before.Time, after.Time);
        couldBeLengths &= areAdjacent && after.Kind == RowKind.Event && before.Time >= 0 && after.Time >= 0;
        if (after.Time < before.Time && ClockChange.CouldExplain(before.Time, after.Time, pass))
        {
            trend.FallsAtClockChange++;
            firstClockChange = firstClockChange.IsNone ? after.Place : firstClockChange;
        }
    }

    /// <summary>A table may be newest first as a whole, or within each of the subjects by which it is grouped.</summary>
    public bool IsNewestFirst(int table) =>
        TrendOf(ofRows, table).IsNewestFirst || (table < withinSubjects.Count && withinSubjects[table].IsNewestFirst);

    public IEnumerable<Note> Notes()
    {
        TimeTrend[] others = [.. withinSubjects.Where((_, table) => !IsNewestFirst(table))];
        long falls = others.Sum(trend => trend.Falls);
        long pairs = others.Sum(trend => trend.Rises + trend.Falls + trend.Ties);
        if (withinSubjects.Where((trend, table) => IsNewestFirst(table) && trend.Falls + trend.Ties > 0).Any())
        {
            yield return new Note(NoteCode.NewestFirst, $"The newest rows come first, so rows with the same time were taken from the bottom up.");
        }

        if (falls > 0 && falls == others.Sum(trend => trend.FallsAtClockChange))
        {
            InputPlace place = pass.Describe(firstClockChange, TimedStay.NoSubject);
            Message text =
                $"At {place} the time runs back by less than an hour on an autumn night, as when the clocks change. "
                + $"The rows were sorted by the times as written. If those are local times, name their zone with {Option.TimeZone}.";
            yield return new Note(NoteCode.ClockChange, text, isWarning: true) { Place = place };
        }
        else if (couldBeLengths && falls > FallsOfLengths * pairs)
        {
            yield return new Note(
                NoteCode.LooksLikeDurations,
                $"Each subject's times go up and down from row to row, and the rows were sorted by them. "
                    + $"If they are lengths of stay, name their column with {Option.Duration}.",
                isWarning: true
            );
        }
    }

    /// <summary>Rows that come from one line of a table are in whatever order its layout gave them.</summary>
    private static bool AreComparable(RowPlace before, RowPlace after) => !before.IsNone && before.Table == after.Table && before != after;

    private static ref TimeTrend TrendOf(List<TimeTrend> trends, int table)
    {
        while (trends.Count <= table)
        {
            trends.Add(default);
        }

        return ref CollectionsMarshal.AsSpan(trends)[table];
    }
}

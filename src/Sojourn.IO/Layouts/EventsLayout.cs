using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a state entered, or seen again, at a time.</summary>
internal sealed class EventsLayout : RowLayout
{
    /// <summary>In one history, at most one row in so many has the same time as the row before.</summary>
    private const int RowsPerToleratedTie = 3;

    private readonly Column time;
    private readonly Column state;

    /// <summary>Where <see cref="time"/> holds only the day, the column with the time of day.</summary>
    private readonly Column timeOfDay = Column.None;

    public EventsLayout(ColumnFinder finder)
        : base(finder, Layout.Events)
    {
        bool hasOnlyStart = !finder.Has(Role.Time) && finder.Has(Role.Start);
        time = Uses.Required(hasOnlyStart ? Role.Start : Role.Time);
        state = Uses.Required(Role.State);
        FindLifecycle();

        // Logs often keep the day in one column and the time of day in the next.
        if (HoldsTimesOfDay(time) && UnusedColumnsOfDates() is [Column date])
        {
            timeOfDay = time;
            time = Uses.Take(Role.Date, date);
        }

        Clock = new TimeColumns(Header, Options, Option.Time, time);
    }

    protected override TimeColumns Clock { get; }

    public override void Verify()
    {
        base.Verify();
        string[] possibleIds = PossibleIds();
        if (possibleIds.Length > 0 && !TimesAreOfOneHistory())
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"no id column was found, and the times are not those of one history. "
                    + $"If {Words.List(possibleIds)} tells subjects apart, name it with {Option.Id}; "
                    + $"if none does, give {Option.Id.Set("")}."
            );
        }
    }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Event, row, sink, place);
        result.Time = TimeOf(row);
        ReadState(row, state, sink, ref result);
        return sink.Add(result, IdOf(row));
    }

    private static bool IsTimeOfDay(string cell) =>
        cell.Contains(':') && double.IsFinite(TimeOfDayText.Read(Encoding.UTF8.GetBytes(cell), out _));

    private bool HoldsTimesOfDay(Column column) => Header.Values(column).Any() && Header.Values(column).All(IsTimeOfDay);

    private Column[] UnusedColumnsOfDates() => [.. Uses.Unused.Where(column => Header.Values(column).Any(DateText.LooksLikeDate))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TimeOf(RowReader row)
    {
        double moment = Clock.Read(row, time);
        return timeOfDay.Exists ? moment + TimeOfDayOf(row) : moment;
    }

    private double TimeOfDayOf(RowReader row)
    {
        double seconds = TimeOfDayText.Read(row[timeOfDay], out _);
        if (double.IsNaN(seconds))
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"{Words.Quote(row.Text(timeOfDay))} is not a time of day. Write it as 18:30 or 18:30:05."
            );
        }

        return seconds;
    }

    /// <summary>Times that run back and forth, or keep repeating, are those of several subjects.</summary>
    private bool TimesAreOfOneHistory()
    {
        double[] times = FirstTimes(Table.SampleRows + 1);
        int[] directions = [.. times.Zip(times.Skip(1), (before, after) => Math.Sign(after - before))];
        bool runBothWays = directions.Contains(1) && directions.Contains(-1);
        int ties = directions.Count(direction => direction == 0);
        return !runBothWays && RowsPerToleratedTie * ties <= directions.Length;
    }

    private double[] FirstTimes(int count)
    {
        using RowReader reader = Header.OpenBelow();
        var times = new List<double>();
        while (times.Count < count && reader.Next())
        {
            if (!reader.IsBlank && !Header.IsRepeatedBy(reader))
            {
                times.Add(ReadErrors.Placed(Header.Table.Describe(reader.Line), () => TimeOf(reader)));
            }
        }

        return [.. times];
    }
}

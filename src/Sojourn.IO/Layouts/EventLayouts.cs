using System.Text;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a state entered, or seen again, at a time.</summary>
internal sealed class EventsLayout : RowLayout
{
    private readonly int time,
        timeOfDay = -1,
        state;

    public EventsLayout(Header header)
        : base(header, Layout.Events)
    {
        time = Required(header.Has(Role.Time) || !header.Has(Role.Start) ? Role.Time : Role.Start);
        state = Required(Role.State);

        // Logs often keep the day in one column and the time of day in the next.
        bool IsTimeOfDay(int column) =>
            header.Values(column).Any()
            && header.Values(column).All(cell => cell.Contains(':') && double.IsFinite(TimeOfDay(Encoding.UTF8.GetBytes(cell))));
        if (IsTimeOfDay(time) && Unused.Where(column => header.Values(column).Any(TimeColumns.LooksLikeDate)).ToArray() is [int date])
        {
            (timeOfDay, time) = (time, Use("date", date));
        }

        Clock = new TimeColumns(header, Role.Time.Flag, time);
    }

    /// <summary>Without an id, times that run back and forth or keep repeating are those of several subjects.</summary>
    public override void Verify()
    {
        base.Verify();
        if (PossibleIds() is { Length: > 0 } ids)
        {
            using RowReader reader = Header.OpenBelow();
            int[] moves = new int[3];
            for (double previous = double.NaN; moves.Sum() < Table.SampleRows && reader.Next();)
            {
                double now =
                    reader.IsBlank || Header.IsRepeatedBy(reader)
                        ? double.NaN
                        : LaidTable.Placed(Header.Table.Describe(reader.Line), () => TimeOf(reader));
                if (!double.IsNaN(now - previous))
                {
                    moves[1 + Math.Sign(now - previous)]++;
                }

                previous = double.IsNaN(now) ? previous : now;
            }

            if (Math.Min(moves[0], moves[2]) > 0 || 3 * moves[1] > moves.Sum())
            {
                throw new SojournException(
                    $"no id column was found, and the times are not those of one history. If {Words.List(ids)} tells subjects apart, name it with --id; if none does, give --id ''."
                );
            }
        }
    }

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Event, row, sink, place);
        result.Time = timeOfDay < 0 ? Clock!.Read(row, time) : TimeOf(row);
        result.State = sink.States.Intern(row.Name(state));
        return sink.Add(result, IdOf(row));
    }

    private static double TimeOfDay(ReadOnlySpan<byte> cell) => new DateText(cell).ReadTimeOfDay();

    private double TimeOf(RowReader row) =>
        Clock!.Read(row, time) + (timeOfDay < 0 ? 0 : TimeOfDay(row[timeOfDay])) is double sum && double.IsFinite(sum)
            ? sum
            : throw new SojournException($"{Words.Quote(row.Text(timeOfDay))} is not a time of day. Write it as 18:30 or 18:30:05.");
}

/// <summary>A row is one step.</summary>
internal sealed class SequenceLayout : RowLayout
{
    private readonly int state;

    public SequenceLayout(Header header)
        : base(header, Layout.Sequence) =>
        state = Unused.Count() == 1 && !header.IsGiven(Role.State) ? Use(Role.State.Flag, Unused.First()) : Required(Role.State);

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Step, row, sink, place);
        result.State = sink.States.Intern(row.Name(state));
        return sink.Add(result, IdOf(row));
    }
}

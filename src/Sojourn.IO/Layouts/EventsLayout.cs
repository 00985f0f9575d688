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

    public EventsLayout(ColumnFinder finder)
        : base(finder, Layout.Events)
    {
        bool hasOnlyStart = !finder.Has(Role.Time) && finder.Has(Role.Start);
        var times = new TimeRoles(finder, Uses);
        time = times.Required(hasOnlyStart ? Role.Start : Role.Time);
        state = Uses.Required(Role.State);
        FindLifecycle();
        Clock = times.Clock(Option.Time, time);
    }

    protected override TimeColumns Clock { get; }

    public override void Verify()
    {
        base.Verify();
        string[] possibleIds = PossibleIds();
        if (possibleIds.Length > 0 && !TimesAreOfOneHistory())
        {
            Message survival = SurvivalSigns.HoldsEventCodes(Finder, state)
                ? $" If a row is a time to an event, give {Option.Duration} and {Option.Event}."
                : Message.Empty;
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"no id column was found, and the times are not those of one history. "
                    + $"If {Words.List(possibleIds)} tells subjects apart, name it with {Option.Id}; "
                    + $"if none does, give {Option.Id.Set("")}.{survival}"
            );
        }
    }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(RowKind.Event, row, sink, place);
        result.Time = Clock.Read(row, time);
        ReadState(row, state, sink, ref result);
        return sink.Add(result, IdOf(row));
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
        var times = new List<double>();
        foreach (RowReader reader in Header.Rows())
        {
            if (times.Count == count)
            {
                break;
            }

            try
            {
                times.Add(ReadErrors.Placed(Header.Table.Describe(reader.Line), () => Clock.Read(reader, time)));
            }
            catch (SojournException error) when (BadRowLog.IsOfOneRow(error))
            {
                // The fault is reported, or its subject left out, when the row itself is read.
            }
        }

        return [.. times];
    }
}

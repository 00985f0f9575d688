using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a stay, given by its start and its end, by its start and its duration, or by its duration alone.</summary>
internal sealed class StaysLayout : RowLayout
{
    private readonly Column state;
    private readonly Column next;
    private readonly Column start;
    private readonly Column end = Column.None;
    private readonly Column duration = Column.None;
    private readonly Column entry;
    private readonly NumberColumn numbers;
    private readonly LengthColumn durations;
    private readonly LengthColumn entries;
    private readonly RowKind rowKind;

    /// <summary>By subject, an end that a duration put in the second run of a repeated hour.</summary>
    private readonly Dictionary<string, double> endsInRepeatedHour = [];

    /// <summary>Turns the numbers in the columns of durations and entries into the data's unit.</summary>
    private readonly double scale = 1;

    /// <summary>Null where the times are not dates.</summary>
    private readonly DatedLengths? calendar;

    public StaysLayout(ColumnFinder finder)
        : base(finder, Layout.Stays)
    {
        StayRoles.RefuseEndWithDuration(finder);
        var roles = StayRoles.Of(finder);
        state = Uses.Required(roles.State);
        next = Uses.Optional(roles.Next);
        var times = new TimeRoles(finder, Uses);
        start = times.Optional(roles.Start);
        if (start.Exists && !finder.IsGiven(Role.Duration))
        {
            end = times.Optional(roles.End);
        }

        if (!end.Exists)
        {
            // A user who named an end that cannot be used is asked for its start, and not for a duration.
            duration = Uses.Required(finder.IsGiven(Role.End) ? Role.Start : Role.Duration);
        }

        entry = roles.Start == Role.EntryTime ? Column.None : Uses.Optional(Role.Entry);
        numbers = new NumberColumn(Header, Options, Option.Duration, duration, entry);
        durations = new LengthColumn(Header, duration, numbers);
        entries = new LengthColumn(Header, entry, numbers);
        Clock = start.Exists ? times.Clock(Option.Start, start, end) : null;
        Times = Clock?.Kind ?? KindOfLengths();
        rowKind = KindOfRows();

        // A column called "steps" is Sojourn's own output, which is already on the grid.
        if (!start.Exists && Times == TimeKind.Number && Header.NameOf(duration).Equals("steps", StringComparison.OrdinalIgnoreCase))
        {
            scale = Options.Step?.Value ?? 1;
            Times = TimeKind.None;
        }

        if (Times == TimeKind.Date)
        {
            calendar = new DatedLengths(Options.Step);
        }
    }

    public override TimeKind Times { get; }

    protected override TimeColumns? Clock { get; }

    public override IEnumerable<Note> Notes() =>
        [.. base.Notes(), .. durations.Notes(), .. entries.Notes(), .. calendar?.Notes(durations, entries) ?? []];

    public override ReadOptions Remember(ReadOptions options) => numbers.Remember(base.Remember(options));

    public override void BeginPass() => endsInRepeatedHour.Clear();

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(rowKind, row, sink, place);
        result.State = sink.States.Intern(row.Name(state));
        result.Next = next.Exists ? NextOf(row, next, sink) : NextState.Unstated;
        if (Times == TimeKind.Date)
        {
            ReadDatedTimes(row, sink.Grid, ref result);
        }
        else
        {
            ReadUndatedTimes(row, sink.Grid, ref result);
        }

        return sink.Add(result, IdOf(row));
    }

    private void ReadDatedTimes(RowReader row, TimeGrid grid, ref HistoryRow result)
    {
        double? length = durations.Read(row);
        double? age = entries.Read(row);
        result.Time = Clock!.Read(row, start);
        if (endsInRepeatedHour.Count > 0 && grid.Zone is not null)
        {
            result.Time = StartAfterLastEnd(row, result.Time, grid.Zone);
        }

        double? endTime = length is null ? Clock.ReadOptional(row, end) : calendar!.After(result.Time, length.Value, durations, grid);
        result.End = endTime ?? double.NaN;
        result.Entry = age is null ? 0 : calendar!.After(result.Time, age.Value, entries, grid) - result.Time;
        if (length is not null && grid.Zone?.IsSecondShowing(result.End) == true)
        {
            endsInRepeatedHour[Encoding.UTF8.GetString(IdOf(row))] = result.End;
        }
    }

    /// <summary>A start in the repeated hour is the later one if the subject's last stay lasted until the clocks had gone back.</summary>
    private double StartAfterLastEnd(RowReader row, double time, Zone zone)
    {
        double later = zone.Resolve(time + zone.OffsetAt(time)).Second;
        if (later <= time || !endsInRepeatedHour.TryGetValue(Encoding.UTF8.GetString(IdOf(row)), out double lastEnd))
        {
            return time;
        }

        return time < lastEnd && lastEnd <= later ? later : time;
    }

    private void ReadUndatedTimes(RowReader row, TimeGrid grid, ref HistoryRow result)
    {
        double? length = scale * durations.Read(row, grid);
        double? age = scale * entries.Read(row, grid);
        if (Clock is null)
        {
            result.Length = length ?? 0;
            result.UnknownStart = length is null;
        }
        else
        {
            result.Time = Clock.Read(row, start);
            result.End = (result.Time + length) ?? Clock.ReadOptional(row, end) ?? double.NaN;
        }

        result.Entry = age is null ? 0 : result.Time + age.Value - result.Time;
    }

    /// <summary>Plain numbers beside lengths that say their units are in the unit of the step, so that must be given.</summary>
    private TimeKind KindOfLengths()
    {
        if (!durations.HasUnits && !entries.HasUnits)
        {
            return TimeKind.Number;
        }

        bool hasPlainEntries = !entries.HasUnits && Header.Values(entry).Any(cell => cell != "0" && NumberText.LooksLikeNumber(cell));
        if (Options.Step is null && (durations.HoldsPlainNumbers || hasPlainEntries))
        {
            throw new SojournException(
                ErrorCode.MissingOption,
                $"of the columns {Header.Quoted(duration)} and {Header.Quoted(entry)}, one says its units and the other has plain numbers. "
                    + $"Write them alike, or give a {Option.Step} in the unit of those numbers."
            );
        }

        return TimeKind.Length;
    }

    private RowKind KindOfRows()
    {
        if (start.Exists)
        {
            return RowKind.Interval;
        }

        // A row that names its next state is complete in itself, so without an id the rows are not linked into a history.
        return next.Exists && !Finder.Has(Role.Id) ? RowKind.LoneStay : RowKind.Duration;
    }
}

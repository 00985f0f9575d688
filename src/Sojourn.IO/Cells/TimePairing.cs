using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>Finds the column of dates that goes with a column of times of day, and the reverse, by their cells and their names.</summary>
internal sealed class TimePairing(Header header, TimeFormat format)
{
    /// <summary>Plain numbers are hours and minutes by chance three times in five. So many different ones are no chance.</summary>
    private const int ConvincingNumbers = 10;

    /// <summary>A time of these is that of the row as a whole, so it goes with a plain "date".</summary>
    private static readonly string[] TopicsOfRow = ["start", "begin", "event", "log", "entry", "record", "reading"];

    public List<Note> Notes { get; } = [];

    /// <summary>Whether one column holds the dates and another the times of day of the same thing.</summary>
    public bool ArePair(Column date, Column timeOfDay) =>
        date != timeOfDay && NameOf(date).Topic == NameOf(timeOfDay).Topic && TimesOfDayIn(timeOfDay) is not null && HoldsDates(date);

    /// <summary>Where each of some columns of times has its date and its time of day.</summary>
    /// <param name="columns">The columns that were found or named.</param>
    /// <param name="free">The columns that have no other use.</param>
    /// <param name="option">The option that names the columns.</param>
    public TimeSource[] Pair(Column[] columns, Column[] free, Option option)
    {
        if (format.IsNumber || format.Epoch is { IsUtc: true })
        {
            return Array.ConvertAll(columns, column => new TimeSource(column));
        }

        var sources = new List<TimeSource>();
        List<Column> left = [.. free.Except(columns)];
        foreach (Column column in columns)
        {
            TimeSource source = TimesOfDayIn(column) is TimeOfDayColumn times
                ? WithDate(times, left, sources, option)
                : WithTimeOfDay(column, left, isFirst: sources.Count == 0);
            left.RemoveAll(other => other == source.Date || other == source.TimeOfDay?.Column);
            sources.Add(source);
        }

        if (sources is [{ TimeOfDay: null } first, ..])
        {
            WarnOfUnusedHalf(first.Date, left.FindAll(IsWorthLookingInto), option);
        }

        return [.. sources];
    }

    private ColumnWords NameOf(Column column) => new(header.NameOf(column));

    private bool IsWorthLookingInto(Column column) => !header.Table.IsBulky(column) || NameOf(column).SaysDate || NameOf(column).SaysClock;

    private TimeOfDayColumn? TimesOfDayIn(Column column) => TimeOfDayColumn.Of(header, column, format);

    private string[] CellsOf(Column column) => [.. header.Values(column).Where(cell => !MissingCells.IsMissing(cell))];

    /// <summary>The column's first cells that are dates in any order.</summary>
    private DateReading[] DatesIn(Column column)
    {
        string[] cells = CellsOf(column);
        bool isNamedAsDate = NameOf(column).SaysDate;
        DatePattern? pattern = format.Pattern ?? NumericDates.PatternOf(cells, format.Order, isNamedAsDate);
        DateReading Read(string cell)
        {
            if (format.Epoch is Epoch epoch)
            {
                double? count = isNamedAsDate ? NumberText.Parse(cell, decimalComma: false) : null;
                return count is double days ? new DateReading(epoch.ToSeconds(days)) : DateReading.None;
            }

            DateReading date = pattern?.Read(Encoding.UTF8.GetBytes(cell)) ?? DateReading.None;
            return date.IsDate ? date : DateText.ReadInAnyOrder(cell);
        }

        DateReading[] dates = [.. cells.Select(Read).Where(date => date.IsDate)];
        return 2 * dates.Length >= cells.Length ? dates : [];
    }

    /// <summary>A column of ends may be empty in all the first rows, and then only its name can tell.</summary>
    private bool HoldsDates(Column column) =>
        CellsOf(column).Length == 0 ? NameOf(column).SaysDate : DatesIn(column).Length > 0 && TimesOfDayIn(column) is null;

    private bool HoldsDatesAlone(Column column)
    {
        DateReading[] dates = DatesIn(column);
        return NumericDates.AreNearlyAll(dates.Count(date => date.IsWholeDay), dates.Length);
    }

    private TimeSource WithDate(TimeOfDayColumn times, List<Column> left, List<TimeSource> earlier, Option option)
    {
        string topic = NameOf(times.Column).Topic;
        Column[] dates = [.. left.Where(HoldsDates)];
        Column[] fitting = Array.FindAll(dates, date => NameOf(date).Topic == topic);
        bool followsDatedTime = earlier is [TimeSource first, ..] && (first.TimeOfDay is not null || HoldsDates(first.Date));
        if (fitting.Length == 0 && followsDatedTime)
        {
            Message text =
                $"Took the times of day in {header.Quoted(times.Column)} to be on the day in {header.Quoted(earlier[0].Date)}, "
                + $"or on the next where they would otherwise come before that row's first time.";
            Notes.Add(new Note(NoteCode.DateFormat, text));
            return new TimeSource(Column.None, times);
        }

        fitting = fitting.Length > 0 ? fitting : Array.FindAll(dates, date => NameOf(date).Topic.Length == 0);
        bool mayTakeAny = !times.NeedsDateToTell || IsSurelyClock(times);
        fitting = fitting.Length == 0 && mayTakeAny ? Array.FindAll(dates, date => CellsOf(date).Length > 0) : fitting;
        if (fitting is [Column date] && (mayTakeAny || !CountsDaysOf(times.Column, date)))
        {
            NoteNumbers(times, date, isAssumed: true);
            return new TimeSource(date, times);
        }

        if (times.NeedsDateToTell && (fitting.Length == 0 || !mayTakeAny))
        {
            return new TimeSource(times.Column);
        }

        throw NoDateFor(times.Column, fitting, option);
    }

    private TimeSource WithTimeOfDay(Column date, List<Column> left, bool isFirst)
    {
        string topic = NameOf(date).Topic;
        Column[] named = [.. left.Where(column => NameOf(column).SaysClock)];
        Column[] fitting = Array.FindAll(named, column => NameOf(column).Topic == topic);
        if (fitting.Length == 0 && isFirst && topic.Length == 0)
        {
            fitting = Array.FindAll(named, column => TopicsOfRow.Contains(NameOf(column).Topic));
        }

        // Where no first row has this time, as with ends that are still to come, the names alone tell.
        if (fitting is [Column unseen] && !isFirst && CellsOf(unseen).Length == 0 && CellsOf(date).Length == 0 && HoldsDates(date))
        {
            return new TimeSource(date, new TimeOfDayColumn(unseen, TimeOfDayColumn.Form.Text));
        }

        TimeOfDayColumn[] clocks = [.. fitting.Select(TimesOfDayIn).OfType<TimeOfDayColumn>()];
        clocks = clocks.Length > 1 ? Array.FindAll(clocks, clock => !clock.NeedsDateToTell) : clocks;
        if (clocks is not [TimeOfDayColumn times] || !HoldsDatesAlone(date) || (times.NeedsDateToTell && CountsDaysOf(times.Column, date)))
        {
            return new TimeSource(date);
        }

        NoteNumbers(times, date, isAssumed: false);
        return new TimeSource(date, times);
    }

    /// <summary>No other kind of number is padded to four digits, as 0630 is.</summary>
    private bool IsSurelyClock(TimeOfDayColumn times) =>
        times.Numbers is TimeOfDayColumn.Form.HoursAndMinutes or TimeOfDayColumn.Form.HoursMinutesAndSeconds
        && CellsOf(times.Column).Any(cell => cell is ['0', _, _, _, ..] && cell.All(char.IsAsciiDigit));

    /// <summary>Whether a column of numbers mostly rises from row to row by as many days as the dates do.</summary>
    private bool CountsDaysOf(Column numbers, Column dates)
    {
        int lead = 0;
        foreach ((SampleRow before, SampleRow after) in header.Sample.Zip(header.Sample.Skip(1)))
        {
            double? rise = NumberText.Parse(after[numbers], decimalComma: false) - NumberText.Parse(before[numbers], decimalComma: false);
            double seconds = DateText.ReadInAnyOrder(after[dates]).Seconds - DateText.ReadInAnyOrder(before[dates]).Seconds;
            if (rise > 0)
            {
                lead += rise * Moment.SecondsPerDay == seconds ? 1 : -1;
            }
        }

        return lead > 0;
    }

    private void NoteNumbers(TimeOfDayColumn times, Column date, bool isAssumed)
    {
        string? form = times.Numbers switch
        {
            TimeOfDayColumn.Form.Hours => "hours",
            TimeOfDayColumn.Form.HoursAndMinutes => "hours and minutes",
            TimeOfDayColumn.Form.HoursMinutesAndSeconds => "hours, minutes and seconds",
            _ => null,
        };
        if (form is null)
        {
            return;
        }

        bool isDoubtful = !IsSurelyClock(times) && CellsOf(times.Column).Distinct().Count() < ConvincingNumbers;
        Message cure = isAssumed ? $" If they are plain numbers, give {Option.DateFormat.Set("number")}." : Message.Empty;
        Message text = $"Read the numbers in {header.Quoted(times.Column)} as {form} on the day in {header.Quoted(date)}.{cure}";
        Notes.Add(new Note(NoteCode.DateFormat, text, isWarning: isDoubtful && isAssumed));
    }

    /// <summary>Warns where a column that is read alone may be only half of the time.</summary>
    private void WarnOfUnusedHalf(Column used, List<Column> left, Option option)
    {
        bool IsDateOfUsed(Column column) => NameOf(column).Topic == NameOf(used).Topic && HoldsDatesAlone(column);

        Message? text = null;
        if (HoldsDatesAlone(used))
        {
            Column[] clocks = [.. left.Where(column => !NameOf(column).SaysLength && MayBeClockOf(used, column))];
            if (clocks.Length > 0)
            {
                text =
                    $"The dates in {header.Quoted(used)} were read alone, though {header.Quoted(clocks[0])} may hold times of day. "
                    + $"If they belong together, write those as 18:30 and name their column with {option}.";
            }
        }
        else if (AreWithinDay(used) && left.FindAll(IsDateOfUsed) is [Column date, ..])
        {
            text =
                $"The times in {header.Quoted(used)} were read as plain numbers, without the dates in {header.Quoted(date)}. "
                + $"If they are times of day, write them as 18:30; if not, give {Option.DateFormat.Set("number")}.";
        }

        if (text is Message warning)
        {
            Notes.Add(new Note(NoteCode.DateFormat, warning, isWarning: true));
        }
    }

    private bool MayBeClockOf(Column date, Column column) =>
        TimesOfDayIn(column) is { NeedsDateToTell: false } || (NameOf(column).Topic == NameOf(date).Topic && AreWithinDay(column));

    /// <summary>Whether a column is named as a time and holds numbers that could be hours, such as 18 or 18.30.</summary>
    private bool AreWithinDay(Column column)
    {
        const int hoursPerDay = 24;
        string[] cells = CellsOf(column);
        int hours = cells.Count(cell => NumberText.Parse(cell, decimalComma: cell.Contains(',')) is >= 0 and <= hoursPerDay);
        return NameOf(column).SaysClock && NumericDates.AreNearlyAll(hours, cells.Length);
    }

    private SojournException NoDateFor(Column times, Column[] dates, Option option)
    {
        string finding = $"the column {header.Quoted(times)} holds times of day, such as {Words.Quote(CellsOf(times)[0])}";
        if (dates.Length > 1)
        {
            return new SojournException(
                ErrorCode.AmbiguousColumn,
                $"{finding}, and {Words.List(dates.Select(header.NameOf))} could each hold their dates. "
                    + $"Rename the two that belong together alike, as in visit_date and visit_time, and name either with {option}."
            );
        }

        return new SojournException(
            ErrorCode.MissingColumn,
            $"{finding}, and no column holds their dates. Add one, describe it with {Option.DateFormat}, or name another column "
                + $"with {option}. If they are lengths of stay, name the column with {Option.Duration}."
        );
    }
}

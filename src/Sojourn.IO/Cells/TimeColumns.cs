using System.Globalization;
using System.Runtime.CompilerServices;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Cells;

/// <summary>
/// Reads the columns of times of one table, which are all numbers or all dates of one order. Where a column holds only the date or
/// only the time of day, the other half is taken from the column that goes with it.
/// </summary>
internal sealed class TimeColumns
{
    /// <summary>Warehouses end what is still going on with a date in the year 9999. These seconds reach to about 8300.</summary>
    private const double FarFuture = 2e11;

    /// <summary>A shorter run of zeros or nines may be a plain number.</summary>
    private const int MinPlaceholderLength = 6;

    /// <summary>Shows a pattern in a note. Its day cannot be mistaken for a month.</summary>
    private static readonly DateTime ExampleTime = new(2024, 1, 31, 18, 30, 5);

    private readonly Header header;
    private readonly Column[] columns;
    private readonly Option option;
    private readonly Epoch? epoch;
    private readonly NumberColumn numbers;
    private readonly DateReader dates;
    private readonly List<Note> notes;

    /// <summary>By the index of a column of times. It is null for one that holds the whole time itself.</summary>
    private readonly TimeSource?[] splitTimes;

    /// <summary>Null where no time zone was given.</summary>
    private readonly LocalTimes? localTimes;

    private bool anyTimeHasOffset;
    private bool anyTimeLacksOffset;
    private string? firstPlaceholder;

    /// <param name="header">The table's header.</param>
    /// <param name="options">May say how times are written.</param>
    /// <param name="option">The option that names these columns, which an error suggests.</param>
    /// <param name="columns">The columns. Any that do not exist are passed over.</param>
    public TimeColumns(Header header, ReadOptions options, Option option, params Column[] columns)
        : this(header, options, option, columns, free: [.. header.Columns], id: Column.None) { }

    /// <param name="header">The table's header.</param>
    /// <param name="options">May say how times are written.</param>
    /// <param name="option">The option that names these columns, which an error suggests.</param>
    /// <param name="columns">The columns, in the order in which a row's times follow one another.</param>
    /// <param name="free">The columns that may hold the other half of a time.</param>
    /// <param name="id">The column of subjects, whose rows are kept in order where the clocks go back.</param>
    public TimeColumns(Header header, ReadOptions options, Option option, Column[] columns, Column[] free, Column id)
    {
        this.header = header;
        this.option = option;
        this.columns = Array.FindAll(columns, column => column.Exists);
        var format = new TimeFormat(options.DateFormat);
        epoch = format.Epoch;

        var pairing = new TimePairing(header, format);
        Sources = pairing.Pair(this.columns, free, option);
        notes = pairing.Notes;
        splitTimes = new TimeSource?[header.Names.Count];
        foreach ((Column column, TimeSource source) in this.columns.Zip(Sources).Where(pair => pair.Second.TimeOfDay is not null))
        {
            splitTimes[column.Index] = source;
        }

        Column[] dateColumns = [.. Sources.Select(source => source.Date).Where(column => column.Exists)];
        string[] sample = SampleOf(dateColumns);
        bool isNamedAsDate = dateColumns.Any(column => new ColumnWords(header.NameOf(column)).SaysDate);
        bool mayBeCompact = format is { IsNumber: false, Epoch: null, Pattern: null };
        DatePattern? compactPattern = mayBeCompact ? NumericDates.PatternOf(sample, format.Order, isNamedAsDate) : null;
        bool areDates = format.IsGiven ? !format.IsNumber : compactPattern is not null || AreMostlyDates(sample);
        Kind = areDates ? TimeKind.Date : TimeKind.Number;
        numbers = new NumberColumn(header, options, option, dateColumns);
        dates = new DateReader(header, dateColumns, format, compactPattern, stopsAtBadRows: options.BadRows == BadRows.Stop);
        if (!format.IsGiven)
        {
            NoteNumericDates(sample, compactPattern, isNamedAsDate, options.Step);
        }

        if (areDates && Zone.Find(options.TimeZone) is Zone zone)
        {
            localTimes = new LocalTimes(zone, header, this.columns, id, Parse);
        }
    }

    public TimeKind Kind { get; }

    /// <summary>The columns that are read for each of the times.</summary>
    public IReadOnlyList<TimeSource> Sources { get; }

    public IEnumerable<Note> Notes()
    {
        List<Note> all = [.. notes, .. dates.Notes, .. localTimes?.Notes() ?? []];
        if (firstPlaceholder is not null)
        {
            all.Add(new Note(NoteCode.DateFormat, $"Took dates such as {Words.Quote(firstPlaceholder)} as missing."));
        }

        if (anyTimeHasOffset && anyTimeLacksOffset)
        {
            Message text = $"Some times give an offset from UTC and some do not. Those without were taken as UTC.";
            all.Add(new Note(NoteCode.MixedOffsets, text, isWarning: true));
        }

        return all;
    }

    /// <summary>Adds to the options what these columns have settled: the decimal mark, the unit and the order of dates.</summary>
    public ReadOptions Remember(ReadOptions options) =>
        numbers.Remember(options) with
        {
            UnitName = options.UnitName ?? UnitInColumnName(),
            DateFormat = options.DateFormat ?? (dates.Order == DateOrder.None ? null : EnumNames.Of(dates.Order)),
        };

    /// <summary>The raw time in a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(RowReader row, Column column) => Kind == TimeKind.Number ? numbers.Read(row, column) : ReadDate(row, column);

    /// <summary>The raw time in a cell, or null where it is missing or stands for "not yet".</summary>
    public double? ReadOptional(RowReader row, Column column)
    {
        if (Kind == TimeKind.Number || !column.Exists)
        {
            return MissingCells.IsMissingTime(row[column]) ? null : numbers.Read(row, column);
        }

        TimeSource? split = splitTimes[column.Index];
        if (split is null && MissingCells.IsMissingTime(row[column]))
        {
            return null;
        }

        DateReading date = Parse(row, column);
        if (date.Seconds > OpenEnds.Earliest && OpenEnds.Include(date))
        {
            firstPlaceholder ??= row.Text(split?.Date ?? column);
            return null;
        }

        if (date.IsDate)
        {
            return date.Seconds < FarFuture ? ToRaw(date, row, column) : null;
        }

        if (!IsLeftOpen(row, column, split))
        {
            throw NotADate(row, column);
        }

        return null;
    }

    /// <summary>Cells that are neither speak for neither. A day and a month count as a date, whose error asks for the year.</summary>
    private static bool AreMostlyDates(string[] sample)
    {
        int numbers = sample.Count(NumberText.LooksLikeNumber);
        return 2 * numbers < sample.Length && sample.Count(cell => DateText.LooksLikeDate(cell) || DateText.LacksYear(cell)) > numbers;
    }

    /// <summary>Whether a cell is what databases write for no date, such as 0000-00-00, 99999999 or infinity.</summary>
    private static bool IsPlaceholder(string cell) =>
        cell.Length >= MinPlaceholderLength
        && (cell.AsSpan().Trim("0-/.: ").IsEmpty || cell.AsSpan().Trim("9-/.").IsEmpty || cell is "infinity" or "Infinity");

    /// <summary>The first cells that hold something. Where the first rows have none, they are sought further down.</summary>
    private string[] SampleOf(Column[] dateColumns)
    {
        static bool IsFilled(string cell) => !MissingCells.IsMissing(cell) && !IsPlaceholder(cell);

        string[] sample = [.. dateColumns.SelectMany(header.Values).Where(IsFilled)];
        return sample.Length > 0 ? sample : [.. header.Scan(dateColumns).Select(cell => cell.Text).Where(IsFilled).Take(Table.SampleRows)];
    }

    private void NoteNumericDates(string[] sample, DatePattern? compactPattern, bool isNamedAsDate, Duration? step)
    {
        if (compactPattern is not null)
        {
            string example = ExampleTime.ToString(compactPattern.Text, CultureInfo.InvariantCulture);
            Message text = $"Read times such as {example} as dates. If they are plain numbers, give {Option.DateFormat.Set("number")}.";
            notes.Add(new Note(NoteCode.DateFormat, text));
        }
        else if (Kind == TimeKind.Number && NumericDates.Suspicion(sample, isNamedAsDate) is Message suspicion)
        {
            if (step is { Unit: not TimeUnit.None })
            {
                throw new SojournException(ErrorCode.InvalidOption, $"{Option.Step} {step} has a unit, which needs dates. {suspicion}");
            }

            notes.Add(new Note(NoteCode.DateFormat, suspicion, isWarning: true));
        }
    }

    /// <summary>The unit of numeric times whose first column is called "day", "months" or the like; otherwise null.</summary>
    private string? UnitInColumnName()
    {
        if (Kind != TimeKind.Number)
        {
            return null;
        }

        string singular = header.NameOf(columns[0]).ToLowerInvariant().TrimEnd('s');
        return Duration.UnitCalled(singular) is null ? null : singular;
    }

    private double ReadDate(RowReader row, Column column)
    {
        DateReading date = Parse(row, column);
        if (!date.IsDate)
        {
            throw NotADate(row, column);
        }

        return ToRaw(date, row, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ToRaw(DateReading date, RowReader row, Column column)
    {
        if (localTimes is not null)
        {
            return date.HasOffset ? date.Seconds : localTimes.ToUtc(date.Seconds, row.Line, column);
        }

        // A date alone needs no offset.
        anyTimeHasOffset |= date.HasOffset;
        anyTimeLacksOffset = anyTimeLacksOffset || (!date.HasOffset && !date.IsWholeDay);
        return date.Seconds;
    }

    /// <summary>A time as it is written, from both its columns where it has two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DateReading Parse(RowReader row, Column column) =>
        splitTimes[column.Index] is TimeSource split ? ParseSplit(row, split) : ParseCell(row[column]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DateReading ParseCell(ReadOnlySpan<byte> cell)
    {
        if (epoch is null)
        {
            return dates.Read(cell);
        }

        return numbers.TryRead(cell, out double count) ? epoch.Read(count) : DateReading.None;
    }

    private DateReading ParseSplit(RowReader row, TimeSource split)
    {
        DateReading day = split.Date.Exists ? ParseCell(row[split.Date]) : Parse(row, columns[0]);
        if (day.Seconds >= FarFuture)
        {
            return day;
        }

        DateReading time = split.TimeOfDay!.Parse(row[split.TimeOfDay.Column]);
        int? offset = time.Offset ?? (split.Date.Exists ? null : day.Offset);
        double seconds = day.Day + time.Seconds - (time.HasOffset ? 0 : offset ?? 0);
        bool isOnNextDay = !split.Date.Exists && seconds < day.Seconds && localTimes?.MayRunBack(day.Seconds, seconds) != true;
        return new DateReading(isOnNextDay ? seconds + Moment.SecondsPerDay : seconds, Offset: offset);
    }

    /// <summary>Whether cells that make no time say that there is none. A time of day that has lost its date is a fault.</summary>
    private bool IsLeftOpen(RowReader row, Column column, TimeSource? split)
    {
        Column date = split?.Date ?? column;
        ReadOnlySpan<byte> timeOfDay = row[split?.TimeOfDay?.Column ?? Column.None];
        if (IsPlaceholder(row.Text(date)))
        {
            firstPlaceholder ??= row.Text(date);
            return true;
        }

        bool isZero = date.Exists && !timeOfDay.ContainsAnyExcept("0:"u8);
        return MissingCells.IsMissingTime(row[date]) && (isZero || MissingCells.IsMissingTime(timeOfDay));
    }

    private SojournException NotADate(RowReader row, Column column)
    {
        if (splitTimes[column.Index] is { TimeOfDay: TimeOfDayColumn times } split)
        {
            if (!split.Date.Exists && !Parse(row, columns[0]).IsDate)
            {
                return NotADate(row, columns[0]);
            }

            if (!split.Date.Exists || ParseCell(row[split.Date]).IsDate)
            {
                return times.Fault(header, row);
            }

            column = split.Date;
        }

        if (epoch is not null)
        {
            return numbers.NotANumber(row, column);
        }

        Option naming = option == Option.Start && column != columns[0] && column != Sources[0].Date ? Option.End : option;
        string finding = row[column].IsEmpty ? "empty" : $"{Words.Quote(row.Text(column))}, which {dates.Fault(row.Text(column))}";
        return new SojournException(
            ErrorCode.InvalidValue,
            $"the time in column {header.Quoted(column)} is {finding}. "
                + $"Mend or remove the row, describe the dates with {Option.DateFormat}, or name another column with {naming}."
        );
    }
}

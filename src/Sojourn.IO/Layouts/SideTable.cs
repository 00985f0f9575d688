using System.Text;
using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A small table that goes with the data, and has a time on each row: a series, a scenario or a list of holidays.</summary>
internal sealed class SideTable : IDisposable
{
    private readonly Inputs inputs;
    private readonly OpenTables tables;
    private readonly ReadOptions ofData;

    public SideTable(string path, ReadOptions ofData, CancellationToken cancellation)
    {
        this.ofData = ofData;
        inputs = new Inputs([path]);
        try
        {
            tables = new OpenTables(inputs.All, new ReadOptions(), cancellation);
        }
        catch
        {
            inputs.Dispose();
            throw;
        }
    }

    private Table Table => tables.All[0];

    public void Dispose()
    {
        tables.Dispose();
        inputs.Dispose();
    }

    public List<TimedValues> ReadTimedValues() => Table.Examine(() => ReadTimedValues(new Header(Table, RequireSample(), row: 0)));

    public List<ArrivalRate> ReadArrivals() => Table.Examine(() => ReadArrivals(new Header(Table, RequireSample(), row: 0)));

    public List<DateOnly> ReadDays() => Table.Examine(() => ReadDays(RequireSample()));

    private static bool IsDate(string cell) => new TimeFormat(null).ReadingsOf(cell).Length > 0;

    private static Column Named(Header header, string? name) =>
        header.Columns.FirstOrDefault(column => header.NameOf(column).Equals(name, StringComparison.OrdinalIgnoreCase), Column.None);

    private List<SampleRow> RequireSample()
    {
        List<SampleRow> sample = Table.Sample();
        if (sample.Count == 0)
        {
            throw new SojournException(ErrorCode.NoData, $"the file is empty. Did its export fail?");
        }

        return sample;
    }

    private List<TimedValues> ReadTimedValues(Header header)
    {
        var finder = new ColumnFinder(header, new ReadOptions());
        Column id = Named(header, ofData.Id) is { Exists: true } namedId ? namedId : finder.Find(Role.Id);
        Column time = Named(header, ofData.Time) is { Exists: true } namedTime ? namedTime : finder.Find(Role.Time);
        if (!time.Exists)
        {
            // Sources of such series name their column of times in many ways, but put it first.
            time = header.Columns.First(column => column != id);
        }

        Column[] values = [.. header.Columns.Where(column => column != id && column != time && header.NameOf(column).Length > 0)];
        if (values.Length == 0 || header.Sample.Count == 0 || IsDate(header.NameOf(time)))
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"a header, a column of times and a column of values are needed. {header.Listing}"
            );
        }

        NumberColumn[] numbers = Array.ConvertAll(values, column => new NumberColumn(header, new ReadOptions(), option: null, column));
        return ReadRows(header, time, (row, when) =>
        {
            var cells = new Dictionary<string, object?>();
            foreach ((Column column, NumberColumn reader) in values.Zip(numbers))
            {
                cells[header.NameOf(column)] = ValueOf(row, column, reader);
            }

            return new TimedValues(when, cells) { Subject = row[id].IsEmpty ? null : row.Text(id) };
        });
    }

    private List<ArrivalRate> ReadArrivals(Header header)
    {
        Column time = new ColumnFinder(header, new ReadOptions()).Find(Role.Time);
        Column state = Named(header, "state");
        Column rate = Named(header, "rate");
        if (!time.Exists || !state.Exists || !rate.Exists || header.Sample.Count == 0)
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"a schedule of arrivals needs rows with the columns time, state and rate. {header.Listing}"
            );
        }

        var rates = new NumberColumn(header, new ReadOptions(), option: null, rate);
        return ReadRows(header, time, (row, when) => new ArrivalRate(when, row.Text(state), rates.Read(row, rate)));
    }

    private static object? ValueOf(RowReader row, Column column, NumberColumn numbers)
    {
        if (MissingCells.IsMissing(row[column]) && !Ascii.EqualsIgnoreCase(row[column], "none"))
        {
            return null;
        }

        return numbers.TryRead(row[column], out double number) ? number : row.Text(column);
    }

    private List<DateOnly> ReadDays(List<SampleRow> sample)
    {
        string[] lastRow = sample[^1].Cells;
        int index = Array.FindIndex(lastRow, IsDate);
        if (index < 0)
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"no column of dates was found. Write one date on each line, as 2024-12-25."
            );
        }

        var column = new Column(index);
        string[] numbers = [.. Enumerable.Range(1, sample.Max(row => row.Cells.Length)).Select(number => Words.Number(number))];
        var header = new Header(Table, IsDate(sample[0][column]) ? [new SampleRow(0, numbers), .. sample] : sample, row: 0);
        return [.. ReadRows(header, column, (_, day) => DateOnly.FromDateTime(Moment.DateOf(day.Value))).Distinct().Order()];
    }

    private List<T> ReadRows<T>(Header header, Column time, Func<RowReader, Moment, T> read)
    {
        TimeColumns clock = ClockOf(header, time);
        var rows = new List<T>();
        foreach (RowReader row in header.Rows().Where(row => !row.IsBlank))
        {
            rows.Add(ReadErrors.Placed(Table.Describe(row.Line), () => read(row, ToMoment(clock.Read(row, time)))));
        }

        return rows;

        // The model's own time zone applies later.
        Moment ToMoment(double raw) => clock.Kind == TimeKind.Date ? Moment.OfDate(raw, isLocal: true) : raw;
    }

    /// <summary>The file's own dates come first. Where they can be read in several ways, the format of the data's settles it.</summary>
    private TimeColumns ClockOf(Header header, Column time)
    {
        bool holdsNumbers = header.Values(time).All(NumberText.LooksLikeNumber);
        try
        {
            return new TimeColumns(header, new ReadOptions { DateFormat = holdsNumbers ? ofData.DateFormat : null }, Option.Time, time);
        }
        catch (SojournException) when (ofData.DateFormat is not null)
        {
            return new TimeColumns(header, new ReadOptions { DateFormat = ofData.DateFormat }, Option.Time, time);
        }
    }
}

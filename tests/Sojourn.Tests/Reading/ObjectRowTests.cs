using System.Data;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary><see cref="SampleLog"/> as each kind of object that a caller may hold.</summary>
public sealed class ObjectRowTests
{
    [Fact]
    public void A_data_reader_is_read_like_a_file()
    {
        using DataTable table = SampleTable();

        Assert.Equal(SampleLog.Stays, HistoryReader.FromDataReader(table.CreateDataReader()).Stays);
    }

    [Fact]
    public void Data_rows_are_read_like_a_file()
    {
        using DataTable table = SampleTable();

        Assert.Equal(SampleLog.Stays, HistoryReader.FromRows(table.AsEnumerable()).Stays);
    }

    [Fact]
    public void Of_arrays_the_first_is_the_header()
    {
        IEnumerable<string[]> rows = SampleLog.Csv.Split('\n').Select(line => line.Split(','));

        Assert.Equal(SampleLog.Stays, HistoryReader.FromRows(rows).Stays);
    }

    [Fact]
    public void The_keys_of_dictionaries_are_the_columns()
    {
        IEnumerable<Dictionary<string, object>> rows = SampleLog.Entries.Select(entry => new Dictionary<string, object>
        {
            ["id"] = entry.Id,
            ["day"] = entry.Time,
            ["status"] = entry.State,
        });

        Assert.Equal(SampleLog.Stays, HistoryReader.FromRows(rows).Stays);
    }

    [Fact]
    public void Objects_are_enumerated_once_even_where_they_must_be_sorted()
    {
        int enumerations = 0;
        IEnumerable<SampleLog.Entry> NewestFirst()
        {
            enumerations++;
            foreach (SampleLog.Entry entry in Enumerable.Reverse(SampleLog.Entries))
            {
                yield return entry;
            }
        }

        Histories histories = HistoryReader.FromRows(NewestFirst());

        Assert.Equal(SampleLog.Stays, histories.Stays.OrderBy(stay => stay.Subject));
        Assert.Equal(1, enumerations);
    }

    [Fact]
    public void Named_functions_select_the_cells_even_of_tuples()
    {
        IEnumerable<(int Id, DateTime Time, string State)> rows = SampleLog.Entries.Select(entry => (entry.Id, entry.Time, entry.State));

        Histories histories = HistoryReader.FromObjects(
            rows,
            [("id", row => row.Id), ("time", row => row.Time), ("state", row => row.State)]
        );

        Assert.Equal(SampleLog.Stays, histories.Stays);
    }

    [Fact]
    public void Named_functions_select_a_series_as_properties_do()
    {
        var rows = Enumerable.Range(0, 40).Select(time => new { Time = time, X = (time / 10 % 2 * 5) + Math.Sin(time) }).ToArray();
        var options = new ReadOptions { Observe = ["X"] };

        Series series = SeriesReader.FromObjects(rows, [("Time", row => row.Time), ("X", row => row.X)], options);

        Assert.Equal(Decode(SeriesReader.FromRows(rows, options)), Decode(series));

        static DecodedRow[] Decode(Series series) => [.. SemiMarkovModel.FitHidden(series, new() { States = 2, Sweeps = 30 }).Decode()];
    }

    [Fact]
    public void Objects_without_any_columns_are_refused() =>
        Assert.Equal("not-a-table", Assert.Throws<SojournException>(() => HistoryReader.FromObjects(SampleLog.Entries, [])).Code);

    [Fact]
    public void The_properties_are_those_of_the_first_object_whatever_its_declared_type() =>
        Assert.Equal(SampleLog.Stays, HistoryReader.FromRows<object>(SampleLog.Entries).Stays);

    private static DataTable SampleTable()
    {
        var table = new DataTable();
        table.Columns.Add("id", typeof(int));
        table.Columns.Add("time", typeof(DateTime));
        table.Columns.Add("state", typeof(string));
        foreach (SampleLog.Entry entry in SampleLog.Entries)
        {
            table.Rows.Add(entry.Id, entry.Time, entry.State);
        }

        return table;
    }
}

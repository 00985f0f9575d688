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

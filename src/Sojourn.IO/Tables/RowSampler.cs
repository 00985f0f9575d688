namespace Sojourn.IO.Tables;

/// <summary>Takes rows of a table as text. A bulky column of a Parquet file is decoded only when one of its cells is asked for.</summary>
internal sealed class RowSampler(Table table)
{
    private readonly List<SampleRow> rows = [];
    private readonly HashSet<Column> decoded = [];

    public SampleRow Take(RowReader reader)
    {
        var row = new SampleRow(reader.Line, reader.Texts()) { Sampler = this };
        rows.Add(row);
        return row;
    }

    /// <summary>Puts a bulky column's cells into all the rows taken.</summary>
    public void Decode(Column column)
    {
        if (!table.IsBulky(column) || !decoded.Add(column))
        {
            return;
        }

        using RowReader reader = table.Open();
        foreach (SampleRow row in rows)
        {
            reader.SkipTo(row.Line);
            row.Cells[column.Index] = reader.TextEvenIfBulky(column);
        }
    }
}

namespace Sojourn.IO.Tables;

/// <summary>The tables in several inputs, open together. The inputs must outlast them.</summary>
internal sealed class OpenTables : IDisposable
{
    public OpenTables(IEnumerable<Input> inputs, ReadOptions options, CancellationToken cancellation)
    {
        try
        {
            foreach (Input input in inputs)
            {
                All.Add(ReadErrors.Placed(input.Place, () => Open(input, options, cancellation)));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public List<Table> All { get; } = [];

    public void Dispose()
    {
        foreach (Table table in All)
        {
            table.Dispose();
        }
    }

    private static Table Open(Input input, ReadOptions options, CancellationToken cancellation)
    {
        bool isParquet = input.Folder is not null || input.Format is ParquetFormat;
        return isParquet ? Table.OfParquet(input, cancellation) : Table.Of(input, options, cancellation);
    }
}

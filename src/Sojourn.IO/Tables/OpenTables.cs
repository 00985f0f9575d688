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
                All.Add(ReadErrors.Placed(input.Place, () => Table.Of(input, options, cancellation)));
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
}

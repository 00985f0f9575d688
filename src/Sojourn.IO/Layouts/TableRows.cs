using Sojourn.Data;
using Sojourn.Ingestion;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>The rows of several tables as one source. A place holds the table's number above the line's.</summary>
internal sealed class TableRows : IRowSource
{
    private const int LineBits = 40;

    private readonly LaidTable[] tables;
    private readonly ReadOptions options;
    private readonly CancellationToken cancellation;

    public TableRows(LaidTable[] tables, ReadOptions options, CancellationToken cancellation)
    {
        (this.tables, this.options, this.cancellation) = (tables, options, cancellation);
        LaidTable[] timed = [.. tables.Where(table => table.HasRows && table.Layout.Times != TimeKind.None)];
        Times = timed.Length == 0 ? TimeKind.None : timed[0].Layout.Times;
        if (
            Array.Find(tables, table =>
                table.HasRows && table.Layout.Times != Times && (Times == TimeKind.Date || table.Layout.Times == TimeKind.Date)
            )
            is LaidTable odd
        )
        {
            throw new SojournException(
                $"{timed[0].Table.Name} and {odd.Table.Name} do not give times in the same way: one has dates and the other does not. Make them alike."
            );
        }
    }

    public TimeKind Times { get; }

    public Profiles Profiles => ProfileColumns.Of(options);

    public IEnumerable<Note> Notes => tables.SelectMany(table => table.Notes).Distinct();

    /// <summary>A name for the subject of the n-th row of a table, which differs between tables.</summary>
    public static string RowName(long place, int row) =>
        place >> LineBits == 0 ? Words.Number(row) : $"{Words.Number((place >> LineBits) + 1)}-{Words.Number(row)}";

    public string Describe(long place) =>
        place == 0
            ? string.Join(", ", tables.Select(table => table.Table.Name))
            : tables[place >> LineBits].Table.Describe(place & ((1L << LineBits) - 1));

    public HistoryOptions Remember(HistoryOptions given) =>
        tables.Aggregate(options with { Progress = null }, (settled, table) => table.Layout.Remember(settled));

    public void Read(RowSink sink)
    {
        for (int i = 0; i < tables.Length && tables[i].Read(sink, (long)i << LineBits, options.Progress, cancellation); i++) { }
    }
}

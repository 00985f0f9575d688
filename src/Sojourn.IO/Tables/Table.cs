namespace Sojourn.IO;

/// <summary>A table that can be read from its top any number of times.</summary>
internal abstract class Table(string name)
{
    /// <summary>How many rows are looked at to find the header and the kinds of the columns.</summary>
    public const int SampleRows = 200;

    public string Name => name;

    /// <summary>Numbers came as numbers or from a source that writes them one way, so no decimal mark need be guessed.</summary>
    public virtual bool MayUseDecimalComma => false;

    /// <summary>Cells are split by semicolons, as where the comma is the decimal mark.</summary>
    public virtual bool SuggestsDecimalComma => false;

    public virtual IEnumerable<Note> Notes => [];

    protected virtual string RowWord => "row";

    public static Table Of(Input input, ReadOptions options) => new DelimitedTable(input, options.Delimiter);

    public abstract RowReader Open(IProgress<double>? progress = null);

    public string Describe(long line) => line <= 0 ? name : $"{name}, {RowWord} {Words.Number(line)}";

    /// <summary>The first rows that are not blank.</summary>
    public static List<SampleRow> Sample(RowReader reader)
    {
        var rows = new List<SampleRow>();
        using (reader)
        {
            for (long cells = 0; rows.Count < SampleRows && (cells < 50_000 || rows.Count < 5) && reader.Next(); cells += reader.Count)
            {
                if (!reader.IsBlank)
                {
                    string[] texts = new string[reader.Count];
                    for (int column = 0; column < texts.Length; column++)
                    {
                        texts[column] = reader.Text(column);
                    }

                    rows.Add(new SampleRow(reader.Line, texts));
                }
            }
        }

        return rows;
    }
}

internal sealed record SampleRow(long Line, string[] Cells)
{
    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

    public string this[int column] => (uint)column < Cells.Length ? Cells[column] : "";
}

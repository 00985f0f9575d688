using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>A table that can be read from its top any number of times.</summary>
internal sealed class Table : IDisposable
{
    /// <summary>How many rows are looked at to find the header and the kinds of the columns.</summary>
    public const int SampleRows = 200;

    private readonly Input text;
    private readonly bool isSpooled;

    private Table(Input text, byte delimiter, bool isSpooled) => (this.text, Delimiter, this.isSpooled) = (text, delimiter, isSpooled);

    public string Name => text.Name;

    public byte Delimiter { get; }

    public IReadOnlyList<Note> Notes { get; private init; } = [];

    public static Table Of(Input input, ReadOptions options, CancellationToken cancellation)
    {
        if (input.Kind is InputKind.Text or InputKind.Json)
        {
            return input.Kind == InputKind.Text
                ? new Table(input, Delimiters.Of(input, options.Delimiter), isSpooled: false)
                : throw new SojournException(
                    "this is JSON, not a table. A model, a prior or a known process is opened with ModelFile.Load."
                );
        }

        List<Note> notes = [];
        using Stream file = input.OpenBytes(options.Progress);
        try
        {
            IEnumerable<IEnumerable<object?>> rows =
                input.Kind == InputKind.Excel ? Workbook.Rows(file, options.Sheet, notes) : ParquetFile.Rows(file);
            return new Table(CellSpool.Of(input.Name, rows, cancellation), (byte)',', isSpooled: true) { Notes = notes };
        }
        catch (Exception error) when (error is not (SojournException or OperationCanceledException))
        {
            // The libraries meet a damaged file with exceptions of many kinds.
            throw new SojournException(
                $"this looks like {(input.Kind == InputKind.Excel ? "a workbook or a zip archive" : "Parquet")}, but cannot be read as a table "
                    + $"({Words.Quote(error.Message)}). Save it again, without a password, or as CSV.",
                error
            );
        }
    }

    public static Table Of(string name, IEnumerable<IEnumerable<object?>> rows, CancellationToken cancellation) =>
        new(CellSpool.Of(name, rows, cancellation), (byte)',', isSpooled: true);

    public RowReader Open(IProgress<double>? progress = null) =>
        new DelimitedReader(text.OpenText(progress), Delimiter) { IsWellFormed = isSpooled };

    public string Describe(long line) => line <= 0 ? Name : $"{Name}, {(isSpooled ? "row" : "line")} {Words.Number(line)}";

    /// <summary>The first rows that are not blank.</summary>
    public List<SampleRow> Sample()
    {
        var rows = new List<SampleRow>();
        using RowReader reader = Open();
        for (long cells = 0; rows.Count < SampleRows && (cells < 50_000 || rows.Count < 5) && reader.Next(); cells += reader.Count)
        {
            if (reader.Count > Limits.MaxColumns)
            {
                throw new SojournException(
                    $"the row has {Words.Count(reader.Count, "cell")}, and the limit is {Words.Rounded(Limits.MaxColumns)}. Are the line ends missing?"
                ).At(Describe(reader.Line));
            }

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

        return rows;
    }

    public void Dispose()
    {
        if (isSpooled)
        {
            text.Dispose();
        }
    }
}

internal sealed record SampleRow(long Line, string[] Cells)
{
    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

    public string this[int column] => (uint)column < Cells.Length ? Cells[column] : "";
}

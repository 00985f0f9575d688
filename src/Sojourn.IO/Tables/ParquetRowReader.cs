using System.Text;
using System.Text.Unicode;

namespace Sojourn.IO.Tables;

/// <summary>Steps through a <see cref="ParquetTable"/>. A cell is decoded when it is asked for, so an unused column never is.</summary>
internal sealed class ParquetRowReader : RowReader
{
    private const int FirstBufferBytes = 1 << 10;
    private const int RowsPerProgressReport = 1 << 14;

    /// <summary>The first byte of the buffer, which always holds <see cref="RowReader.Pending"/>.</summary>
    private static readonly CellBounds NotDecoded = new(0, 1);

    private readonly ParquetTable table;
    private readonly IProgress<double>? progress;

    /// <summary>The cells of each column in the file at hand.</summary>
    private readonly ParquetCells[] columns;
    private ParquetFile? file;
    private int nextPart;
    private long rowInFile;
    private int usedBytes;

    public ParquetRowReader(ParquetTable table, IProgress<double>? progress)
    {
        this.table = table;
        this.progress = progress;
        columns = [.. table.Names.Select(name => new ConstantCells(name))];
        cells = new CellBounds[columns.Length];
        buffer = new byte[FirstBufferBytes];
        buffer[0] = Pending;
    }

    public override bool Next()
    {
        bool isHeader = Line == 0;
        if (!isHeader && !NextInFiles())
        {
            progress?.Report(1);
            return false;
        }

        if (Line % RowsPerProgressReport == 0)
        {
            progress?.Report((double)Line / Math.Max(1, table.RowCount));
        }

        Line++;
        Count = columns.Length;
        HasForeignBytes = false;
        usedBytes = NotDecoded.End;
        cells.AsSpan().Fill(NotDecoded);
        return true;
    }

    public override void Dispose() => CloseFile();

    public override string TextEvenIfBulky(Column column)
    {
        DecodeNow(column, mayFail: false);
        return Text(column, mayFail: false);
    }

    private protected override bool HasFilledBulkyCell()
    {
        for (int index = 0; index < Count; index++)
        {
            var column = new Column(index);
            if (table.IsBulky(column) && TextEvenIfBulky(column).Length > 0)
            {
                return true;
            }
        }

        return false;
    }

    private protected override ReadOnlySpan<byte> Decode(Column column, bool mayFail)
    {
        bool isPutOff = !mayFail && file is not null && table.IsBulky(column);
        return isPutOff ? [] : DecodeNow(column, mayFail);
    }

    private ReadOnlySpan<byte> DecodeNow(Column column, bool mayFail)
    {
        ReadOnlySpan<byte> text;
        try
        {
            text = columns[column.Index].At(rowInFile);
        }
        catch (Exception error) when (ParquetFile.IsFailure(error))
        {
            if (mayFail)
            {
                throw file!.Undecodable(table.Names[column.Index], error);
            }

            return "(unreadable)"u8;
        }

        if (usedBytes + text.Length > buffer.Length)
        {
            Array.Resize(ref buffer, 2 * (usedBytes + text.Length));
        }

        int start = usedBytes;
        text.CopyTo(buffer.AsSpan(start));
        usedBytes += text.Length;
        cells[column.Index] = new CellBounds(start, usedBytes);
        HasForeignBytes |= !Utf8.IsValid(text);
        return buffer.AsSpan(start, text.Length);
    }

    private bool NextInFiles()
    {
        rowInFile++;
        while (file is null || rowInFile >= file.RowCount)
        {
            if (nextPart == table.Parts.Count)
            {
                return false;
            }

            OpenFile(table.Parts[nextPart++]);
        }

        return true;
    }

    private void OpenFile(ParquetPart part)
    {
        CloseFile();
        file = ParquetFile.Open(part);
        rowInFile = 0;
        for (int index = 0; index < columns.Length; index++)
        {
            string name = table.Names[index];
            columns[index] = file.CellsOf(name) ?? new ConstantCells(PartitionNames.ValueOf(name, part.Partitions));
        }
    }

    private void CloseFile()
    {
        foreach (ParquetCells column in columns)
        {
            column.Dispose();
        }

        file?.Dispose();
        file = null;
    }

    private sealed class ConstantCells(string value) : ParquetCells
    {
        private readonly byte[] text = Encoding.UTF8.GetBytes(value);

        public override ReadOnlySpan<byte> At(long row) => text;
    }
}

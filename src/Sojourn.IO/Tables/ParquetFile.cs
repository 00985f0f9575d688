using System.Globalization;
using ParquetSharp;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>An open Parquet file. Lists and nested columns are passed over.</summary>
internal sealed class ParquetFile : IDisposable
{
    /// <summary>How much of a column is fetched at a time. Without a limit, the library fetches all of it in a row group.</summary>
    private const int ReadAheadBytes = 1 << 16;

    /// <summary>
    /// A page is decoded whole, and some writers put all of a column in a row group into one. Up to this size, that costs little
    /// beside the memory of the process itself.
    /// </summary>
    private const int MaxLightBytes = 4 << 20;

    private const int MaxReasonLength = 200;

    private readonly InputPlace place;
    private readonly Stream stream;
    private readonly Dictionary<string, int> columnOfName = [];
    private ParquetFileReader reader = null!;
    private WriterHints hints = null!;

    private ParquetFile(InputPlace place, Stream stream)
    {
        this.place = place;
        this.stream = stream;
    }

    /// <summary>The names of the columns that hold plain values.</summary>
    public List<string> Names { get; } = [];

    /// <summary>The names of the columns that are large in some row group.</summary>
    public List<string> BulkyNames { get; } = [];

    /// <summary>The number of rows in each row group.</summary>
    public List<long> GroupRows { get; } = [];

    public long RowCount { get; private set; }

    public static ParquetFile Open(ParquetPart part)
    {
        var file = new ParquetFile(part.Place, ReadErrors.Explained(part.Place, part.Open));
        try
        {
            file.ReadFooter();
            return file;
        }
        catch (Exception error)
        {
            file.Dispose();
            if (IsFailure(error) || LacksLibrary(error))
            {
                throw Unreadable(error).At(part.Place);
            }

            throw;
        }
    }

    /// <summary>Whether this is one of the ways in which the library meets a damaged file.</summary>
    public static bool IsFailure(Exception error) =>
        error is ParquetException or InvalidDataException or IOException or ArgumentException or NotSupportedException or OverflowException;

    /// <summary>The cells of a column, of which none is decoded yet, or null if the file has no such column.</summary>
    public ParquetCells? CellsOf(string name)
    {
        if (columnOfName.TryGetValue(name, out int column))
        {
            return ParquetTypes.CellsOf(this, column, reader.FileMetaData.Schema.Column(column), hints);
        }

        return hints.Index is RangeIndex index && index.Name == name ? new RangeCells(index) : null;
    }

    public RowGroupReader OpenGroup(int index) => reader.RowGroup(index);

    public SojournException Undecodable(string column, Exception error) =>
        new SojournException(
            ErrorCode.UnreadableFile,
            $"the column {Words.Quote(column)} is damaged or cannot be decoded ({ReasonOf(error)}). Write the file again, or as CSV.",
            error
        ).At(place);

    public void Dispose()
    {
        reader?.Dispose();
        stream.Dispose();
    }

    private static bool LacksLibrary(Exception error) => error.GetBaseException() is DllNotFoundException;

    private static SojournException Unreadable(Exception error)
    {
        if (LacksLibrary(error))
        {
            return new SojournException(
                ErrorCode.UnreadableFile,
                $"this is Parquet, whose reader cannot be loaded here. It needs 64-bit Windows, macOS, or Linux with glibc. "
                    + $"Convert the file to CSV.",
                error
            );
        }

        return new SojournException(
            ErrorCode.UnreadableFile,
            $"this looks like Parquet, but is damaged or cut short ({ReasonOf(error)}). Save it again, without a password, or as CSV.",
            error
        );
    }

    /// <summary>The library's message, without the name of the C++ exception that wraps it.</summary>
    private static string ReasonOf(Exception error)
    {
        const string opening = "(message: '";
        string message = error.Message;
        int start = message.IndexOf(opening, StringComparison.Ordinal);
        string reason = (start < 0 ? message : message[(start + opening.Length)..]).TrimEnd(')', '\'', '.', '\n');
        return Words.Printable(reason[..Math.Min(reason.Length, MaxReasonLength)]);
    }

    private void ReadFooter()
    {
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.BufferSize = ReadAheadBytes;
        properties.EnableBufferedStream();
        properties.EnablePageChecksumVerification();
        reader = new ParquetFileReader(stream, properties, leaveOpen: true);

        FileMetaData footer = reader.FileMetaData;
        hints = new WriterHints(footer.CreatedBy, footer.KeyValueMetadata);
        for (int index = 0; index < footer.NumRowGroups; index++)
        {
            using RowGroupReader group = reader.RowGroup(index);
            GroupRows.Add(group.MetaData.NumRows);
        }

        RowCount = GroupRows.Sum();
        if (RowCount != footer.NumRows || GroupRows.Exists(rows => rows < 0))
        {
            throw new InvalidDataException("its counts of rows disagree");
        }

        FindColumns(footer);
    }

    private void FindColumns(FileMetaData footer)
    {
        for (int index = 0; index < footer.NumColumns; index++)
        {
            ColumnDescriptor column = footer.Schema.Column(index);
            using ParquetSharp.Schema.ColumnPath path = column.Path;
            if (column.MaxRepetitionLevel == 0 && path.ToDotVector().Length == 1)
            {
                Names.Add(column.Name);
                columnOfName.TryAdd(column.Name, index);
                if (IsLargeInSomeGroup(index))
                {
                    BulkyNames.Add(column.Name);
                }
            }
        }

        if (hints.Index is RangeIndex range && !columnOfName.ContainsKey(range.Name))
        {
            Names.Add(range.Name);
        }
    }

    private bool IsLargeInSomeGroup(int column)
    {
        for (int index = 0; index < GroupRows.Count; index++)
        {
            using RowGroupReader group = reader.RowGroup(index);
            using ColumnChunkMetaData chunk = group.MetaData.GetColumnChunkMetaData(column);
            if (chunk.TotalUncompressedSize > MaxLightBytes)
            {
                return true;
            }
        }

        return false;
    }

    private sealed class RangeCells(RangeIndex index) : ParquetCells
    {
        public override ReadOnlySpan<byte> At(long row) =>
            System.Text.Encoding.UTF8.GetBytes((index.Start + (row * index.Step)).ToString(CultureInfo.InvariantCulture));
    }
}

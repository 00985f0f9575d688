using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>
/// A Parquet file, or a folder of them, as one table that is read in place. Its first row holds the names of the columns, and
/// the files' columns are matched by name.
/// </summary>
internal sealed class ParquetTable
{
    private const long HeaderLine = 1;

    private readonly InputPlace place;
    private readonly List<string> names = [];

    /// <summary>By column.</summary>
    private readonly bool[] areBulky;

    /// <summary>How many rows come before each part, and last how many there are in all.</summary>
    private readonly List<long> rowsBefore = [0];

    private ParquetTable(InputPlace place, IReadOnlyList<ParquetPart> parts, CancellationToken cancellation)
    {
        this.place = place;
        Parts = parts;
        var known = new HashSet<string>(StringComparer.Ordinal);
        var bulkyNames = new HashSet<string>(StringComparer.Ordinal);
        foreach (ParquetPart part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            using var file = ParquetFile.Open(part);
            rowsBefore.Add(rowsBefore[^1] + file.RowCount);

            // Two columns of one file may share a name, and both are kept so that the choice between them is refused.
            names.AddRange(file.Names.Where(name => !known.Contains(name)).ToArray());
            known.UnionWith(file.Names);
            bulkyNames.UnionWith(file.BulkyNames);
        }

        string[] keys = [.. parts.SelectMany(part => part.Partitions).Select(partition => partition.Key).Distinct()];
        string[] added = [.. keys.Except(names, StringComparer.OrdinalIgnoreCase)];
        names.AddRange(added);
        areBulky = [.. names.Select(bulkyNames.Contains)];
        if (added.Length > 0)
        {
            Notes.Add(new Note(NoteCode.FileFormat, $"Took {Words.List(added)} from the names of the folders."));
            Derived = DerivedPartitions.Among(added, parts, part => new ParquetTable(place, [part], cancellation).Open(progress: null));
        }
    }

    public IReadOnlyList<ParquetPart> Parts { get; }

    public IReadOnlyList<string> Names => names;

    /// <summary>The partition columns that only repeat part of a time in the files.</summary>
    public string[] Derived { get; } = [];

    public long RowCount => rowsBefore[^1];

    public List<Note> Notes { get; } = [];

    /// <summary>The table in a file or a folder, which must stay open as long as the table is used.</summary>
    public static ParquetTable Of(Input input, CancellationToken cancellation)
    {
        if (input.Folder is not ParquetFolder folder)
        {
            var only = new ParquetPart(input.Place, () => input.OpenBytes(), PartitionNames.Above(input.GivenName));
            return new ParquetTable(input.Place, [only], cancellation);
        }

        var table = new ParquetTable(input.Place, folder.Parts, cancellation);
        table.Notes.InsertRange(0, folder.Notes());
        return table;
    }

    /// <inheritdoc cref="Table.IsBulky"/>
    public bool IsBulky(Column column) => areBulky[column.Index];

    public RowReader Open(IProgress<double>? progress) => new ParquetRowReader(this, progress);

    /// <summary>The file in which a row of the table lies, and its row there, counting the header as the first.</summary>
    public InputPlace Describe(long line)
    {
        int part = rowsBefore.FindLastIndex(rows => rows < line - HeaderLine);
        bool isInPart = part >= 0 && part < Parts.Count;
        InputPlace file = isInPart ? Parts[part].Place : place;
        long row = isInPart ? line - rowsBefore[part] : line;
        return new InputPlace($"{file}, row {Words.Number(row)}") { File = file.File, Line = row };
    }
}

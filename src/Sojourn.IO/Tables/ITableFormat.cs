namespace Sojourn.IO.Tables;

/// <summary>A file format for tables, other than delimited text. <see cref="TableFormats"/> lists them.</summary>
internal interface ITableFormat
{
    /// <summary>What a damaged file of this format is said to look like, such as "Parquet".</summary>
    string Description { get; }

    /// <summary>Whether a file is of this format, going by its first bytes after any gzip has been undone.</summary>
    bool Recognises(ReadOnlySpan<byte> head);

    /// <summary>The rows, the header among them, with cells of any type that <see cref="CellSpool"/> can write.</summary>
    /// <param name="file">The file's bytes.</param>
    /// <param name="options">What the user said about reading them.</param>
    /// <param name="notes">Gains whatever is assumed.</param>
    IEnumerable<IEnumerable<object?>> Rows(Stream file, ReadOptions options, List<Note> notes);
}

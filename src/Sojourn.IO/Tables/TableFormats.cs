namespace Sojourn.IO.Tables;

/// <summary>The file formats that are read besides delimited text.</summary>
internal static class TableFormats
{
    /// <summary>In the order in which they are asked whether a file is theirs.</summary>
    private static readonly ITableFormat[] All =
    [
        new WorkbookFormat(),
        new ParquetFormat(),
    ];

    /// <summary>The format of a file with these first bytes, or null if it is none of them.</summary>
    public static ITableFormat? Recognise(ReadOnlySpan<byte> head)
    {
        foreach (ITableFormat format in All)
        {
            if (format.Recognises(head))
            {
                return format;
            }
        }

        return null;
    }
}

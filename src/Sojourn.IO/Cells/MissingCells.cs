using System.Text;

namespace Sojourn.IO.Cells;

/// <summary>Recognises what programs write in place of a time or a number that they do not have.</summary>
internal static class MissingCells
{
    private const int LongestSpelling = 4;

    public static bool IsMissing(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
        {
            return true;
        }

        // This first test spares nearly every cell the making of a string.
        if (cell.Length > LongestSpelling || cell[0] is not ((byte)'N' or (byte)'n' or (byte)'#' or (byte)'<' or (byte)'\\'))
        {
            return false;
        }

        string text = Encoding.ASCII.GetString(cell).ToUpperInvariant();
        return text is "NA" or "N/A" or "NAN" or "NAT" or "NULL" or "NONE" or "#N/A" or "<NA>" or @"\N";
    }

    /// <summary>Stata and SAS write a point for no number, and people a dash. Either may be a category, but neither is a time.</summary>
    public static bool IsMissingTime(ReadOnlySpan<byte> cell) => cell is [(byte)'.' or (byte)'-'] || IsMissing(cell);

    public static bool IsMissing(string cell) => IsMissing(Encoding.UTF8.GetBytes(cell));
}

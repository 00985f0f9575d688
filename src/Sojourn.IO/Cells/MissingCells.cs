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
        bool mayBeSpelling = cell.Length <= LongestSpelling && cell[0] is (byte)'N' or (byte)'n';
        return mayBeSpelling && Encoding.ASCII.GetString(cell).ToUpperInvariant() is "NA" or "N/A" or "NAN" or "NAT" or "NULL" or "NONE";
    }

    public static bool IsMissing(string cell) => IsMissing(Encoding.UTF8.GetBytes(cell));
}

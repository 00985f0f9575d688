using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>What a spreadsheet puts in a cell that it could not calculate. No such text is a time, a number or a name.</summary>
internal static class CellFaults
{
    /// <summary>The first character of each.</summary>
    public const byte Mark = (byte)'#';

    /// <summary>The error by which a spreadsheet says that a value is missing.</summary>
    public const string NotAvailable = "#N/A";

    /// <summary>Stands for a formula that a program wrote and no spreadsheet has calculated.</summary>
    public const string Uncalculated = "#FORMULA with no stored value";

    /// <summary>Refuses a cell that holds an error in place of a name.</summary>
    public static void Refuse(ReadOnlySpan<byte> cell)
    {
        // This first test spares an id such as #123 the making of a string.
        if (cell is not [Mark, >= (byte)'A' and <= (byte)'Z', ..])
        {
            return;
        }

        string text = Encoding.UTF8.GetString(cell);
        if (text == Uncalculated)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"a cell holds a formula with no stored value. Open the workbook in a spreadsheet program, and save it again."
            );
        }

        if (IsError(text))
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"a cell holds the spreadsheet error {Words.Quote(text)}. Mend its formula, or type the value in."
            );
        }
    }

    private static bool IsError(string text) =>
        text is "#REF!" or "#VALUE!" or "#DIV/0!" or "#NAME?" or "#NUM!" or "#NULL!" or "#SPILL!" or "#CALC!" or "#FIELD!"
            or "#BLOCKED!" or "#CONNECT!" or "#BUSY!" or "#UNKNOWN!" or "#ERROR!" or "#GETTING_DATA";
}

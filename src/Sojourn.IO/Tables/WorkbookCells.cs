using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Sojourn.IO.Tables;

/// <summary>The values of a sheet's cells.</summary>
internal static partial class WorkbookCells
{
    /// <summary>The moments that ExcelDataReader gives for the number 0 in the two date systems.</summary>
    private static readonly DateTime Zero1900 = new(1899, 12, 31);
    private static readonly DateTime Zero1904 = new(1904, 1, 1);

    /// <summary>The 1900 system counts a 29 February that never was, so from here its numbers are a day ahead.</summary>
    private static readonly DateTime March1900 = new(1900, 3, 1);

    /// <summary>A cell's value, in which a time without a date is a time of day or, from 24 hours, a duration.</summary>
    public static object? ValueOf(IExcelDataReader reader, int column)
    {
        object? value = column < reader.FieldCount ? reader.GetValue(column) : null;
        if (value is TimeSpan duration)
        {
            // A fraction of a day is seldom exact in binary, and a spreadsheet shows nothing finer than a millisecond.
            return TimeSpan.FromMilliseconds((long)Math.Round(duration.TotalMilliseconds));
        }

        if (value is not DateTime moment || moment.Year > Zero1904.Year || ShowsDate(reader, column))
        {
            return value;
        }

        TimeSpan length = SinceZero(moment);
        return length >= TimeSpan.Zero && length.Days == 0 ? TimeOnly.FromTimeSpan(length) : length;
    }

    /// <summary>The cells that hold anything, from the reader's next row on.</summary>
    public static IEnumerable<StoredCell> Stored(IExcelDataReader reader)
    {
        for (int row = 0; reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                string? fault = TextOf(reader.GetCellError(column));
                if (fault is not null || reader.GetValue(column) is not (null or ""))
                {
                    yield return new StoredCell(row, column, fault);
                }
            }
        }
    }

    private static TimeSpan SinceZero(DateTime moment)
    {
        if (moment >= Zero1904)
        {
            return moment - Zero1904;
        }

        return moment >= March1900 ? moment.AddDays(1) - Zero1900 : moment - Zero1900;
    }

    /// <summary>An m is a month only where there are neither hours nor seconds.</summary>
    private static bool ShowsDate(IExcelDataReader reader, int column)
    {
        string? format = reader.GetNumberFormatString(column, CultureInfo.InvariantCulture);
        string codes = Literals().Replace(format ?? "", "");
        return codes.AsSpan().ContainsAny("dDyY") || !codes.AsSpan().ContainsAny("hHsS");
    }

    /// <summary>The parts of a number format that are not codes: quoted text, escaped characters, and colours or locales.</summary>
    [GeneratedRegex("""
        "[^"]*"|\\.|\[[^\]]*\]
        """)]
    private static partial Regex Literals();

    private static string? TextOf(CellError? error) =>
        error switch
        {
            null => null,
            CellError.NULL => "#NULL!",
            CellError.DIV0 => "#DIV/0!",
            CellError.VALUE => "#VALUE!",
            CellError.REF => "#REF!",
            CellError.NAME => "#NAME?",
            CellError.NUM => "#NUM!",
            CellError.NA => CellFaults.NotAvailable,
            _ => "#ERROR!",
        };
}

namespace Sojourn.IO.Cells;

/// <summary>The days before the year 9999 with which databases end what is still going on.</summary>
internal static class OpenEnds
{
    /// <summary>The seconds from 1970 to about 2065, which is before all of them.</summary>
    public const double Earliest = 3e9;

    private static readonly DateTime[] Days =
    [
        // The last days of SQL Server's smalldatetime, of pandas' Timestamp and of Oracle's applications.
        new(2079, 6, 6),
        new(2262, 4, 11),
        new(4712, 12, 31),

        // The usual choices by hand. The 22nd century is left out, for anonymised clinical data are shifted into it.
        new(2099, 12, 31),
        new(2999, 1, 1),
        new(2999, 12, 31),
        new(3000, 1, 1),
        new(3000, 12, 31),
        new(3999, 12, 31),
    ];

    public static bool Include(DateReading date) => Array.Exists(Days, day => (day - DateTime.UnixEpoch).TotalSeconds == date.Day);
}

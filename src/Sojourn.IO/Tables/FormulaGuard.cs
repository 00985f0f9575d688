using System.Globalization;

namespace Sojourn.IO.Tables;

/// <summary>
/// A spreadsheet runs a CSV cell that starts like a formula. Such a name is written after an apostrophe, which reading takes off.
/// </summary>
internal static class FormulaGuard
{
    /// <summary>Whether a name must be guarded. One that already looks guarded is guarded again, so that it reads back as it was.</summary>
    public static bool Needs(string name)
    {
        bool startsLikeFormula = name.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
        return startsLikeFormula && !IsNegativeNumber(name);
    }

    public static string Apply(string name) => Needs(name) ? "'" + name : name;

    private static bool IsNegativeNumber(string name) =>
        name[0] == '-'
        && double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number);
}

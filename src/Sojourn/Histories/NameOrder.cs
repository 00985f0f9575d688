using System.Globalization;

namespace Sojourn;

/// <summary>The order of states and levels: numeric codes first, as numbers, then text without regard to case.</summary>
internal static class NameOrder
{
    public static int Compare(string a, string b)
    {
        int byNumber = NumberOf(a).CompareTo(NumberOf(b));
        int byText = byNumber != 0 ? byNumber : string.Compare(a, b, StringComparison.OrdinalIgnoreCase);
        return byText != 0 ? byText : string.CompareOrdinal(a, b);
    }

    public static string[] Sort(IEnumerable<string> names)
    {
        string[] sorted = [.. names];
        Array.Sort(sorted, Compare);
        return sorted;
    }

    private static double NumberOf(string name) =>
        double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : double.PositiveInfinity;
}

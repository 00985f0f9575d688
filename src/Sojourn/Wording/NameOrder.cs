using System.Globalization;

namespace Sojourn.Wording;

/// <summary>The order of states and levels: numeric codes first, as numbers, then text without regard to case.</summary>
internal static class NameOrder
{
    public static int Compare(string a, string b)
    {
        int byNumber = NumberOf(a).CompareTo(NumberOf(b));
        int byText = byNumber != 0 ? byNumber : string.Compare(Padded(a), Padded(b), StringComparison.OrdinalIgnoreCase);
        return byText != 0 ? byText : string.CompareOrdinal(a, b);
    }

    public static string[] Sort(IEnumerable<string> names)
    {
        string[] sorted = [.. names];
        Array.Sort(sorted, Compare);
        return sorted;
    }

    /// <summary>With a closing number padded, so that "stage 2" comes before "stage 10".</summary>
    private static string Padded(string name) =>
        name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1 is int stem && stem < name.Length
            ? name[..stem] + name[stem..].PadLeft(12, '0')
            : name;

    private static double NumberOf(string name) =>
        double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : double.PositiveInfinity;
}

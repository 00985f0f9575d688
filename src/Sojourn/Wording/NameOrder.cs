using System.Globalization;

namespace Sojourn.Wording;

/// <summary>The order of states and levels: numeric codes first, as numbers, then text without regard to case.</summary>
internal static class NameOrder
{
    /// <summary>Numbers at the end of a name sort by value if they have at most this many digits.</summary>
    private const int PaddedDigits = 12;

    public static int Compare(string a, string b)
    {
        int byNumber = NumberOrInfinity(a).CompareTo(NumberOrInfinity(b));
        if (byNumber != 0)
        {
            return byNumber;
        }

        int byText = string.Compare(PadFinalNumber(a), PadFinalNumber(b), StringComparison.OrdinalIgnoreCase);
        if (byText != 0)
        {
            return byText;
        }

        // Distinct names never tie, so the result of a sort does not depend on the order of its input.
        return string.CompareOrdinal(a, b);
    }

    public static string[] Sort(IEnumerable<string> names)
    {
        string[] sorted = [.. names];
        Array.Sort(sorted, Compare);
        return sorted;
    }

    /// <summary>Pads a number at the end of a name with zeros, so that "stage 2" comes before "stage 10".</summary>
    private static string PadFinalNumber(string name)
    {
        int stemLength = name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
        if (stemLength == name.Length)
        {
            return name;
        }

        return name[..stemLength] + name[stemLength..].PadLeft(PaddedDigits, '0');
    }

    /// <summary>The value of a numeric code. Any other name counts as infinity, which puts it after all codes.</summary>
    private static double NumberOrInfinity(string name)
    {
        bool isNumber = double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : double.PositiveInfinity;
    }
}

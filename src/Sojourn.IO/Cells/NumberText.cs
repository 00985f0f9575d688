using System.Globalization;
using Sojourn.Time;

namespace Sojourn.IO.Cells;

/// <summary>Reads a number that may have a decimal comma, and marks between its thousands.</summary>
internal static class NumberText
{
    /// <summary>A number without thousands separators, currency or blanks.</summary>
    public const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private const int GroupDigits = 3;
    private const char MinusSign = '\u2212';
    private const char NoBreakSpace = '\u00A0';
    private const char NarrowNoBreakSpace = '\u202F';

    /// <summary>Whether the text is a number under either convention.</summary>
    public static bool LooksLikeNumber(string text) =>
        Parse(text, decimalComma: false) is not null || Parse(text, decimalComma: true) is not null;

    /// <summary>The number under one convention, or null. Its thousands must be grouped properly or not at all.</summary>
    public static double? Parse(string text, bool decimalComma)
    {
        char decimalMark = decimalComma ? ',' : '.';
        char thousandsMark = decimalComma ? '.' : ',';
        text = text.Replace(MinusSign, '-');
        int markIndex = text.IndexOf(decimalMark, StringComparison.Ordinal);
        string whole = markIndex < 0 ? text : text[..markIndex];
        string fraction = markIndex < 0 ? "" : "." + text[(markIndex + 1)..];
        string[] groups = whole.Split(thousandsMark, ' ', NoBreakSpace, NarrowNoBreakSpace, '\'');
        if (groups.Length > 1 && !AreThousands(groups))
        {
            return null;
        }

        bool isNumber = double.TryParse(string.Concat(groups) + fraction, Plain, CultureInfo.InvariantCulture, out double value);
        return isNumber && IsInRange(value) ? value : null;
    }

    /// <summary>Any number may be a time, so all have the range of times. That also rules out NaN and the infinities.</summary>
    public static bool IsInRange(double value) => Math.Abs(value) < TimeGrid.MaxTime;

    private static bool AreThousands(string[] groups)
    {
        string leading = groups[0].TrimStart('-', '+');
        bool leadsProperly = leading.Length is >= 1 and <= GroupDigits && leading[0] != '0';
        return leadsProperly && groups.Skip(1).All(group => group.Length == GroupDigits);
    }
}

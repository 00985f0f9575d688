using System.Text;
using static Sojourn.IO.Cells.DateField;

namespace Sojourn.IO.Cells;

/// <summary>
/// Splits a date pattern into its parts. It takes the notations of .NET, Java, spreadsheets, SQL and strftime, and mixtures of them,
/// so the case of a letter seldom matters.
/// </summary>
internal sealed class PatternParser
{
    /// <summary>The codes of SQL and of spreadsheets that are not a run of one letter. Each comes before any that begins it.</summary>
    private static readonly (string Code, DateField Field)[] Words =
    [
        ("HH24", Hour),
        ("HH12", Hour),
        ("MONTH", MonthName),
        ("MON", MonthName),
        ("MI", Minute),
        ("DAY", DayName),
        ("AM/PM", HalfDay),
        ("A/P", HalfDay),
        ("AM", HalfDay),
        ("PM", HalfDay),
        ("TZH:TZM", Offset),
        ("TZH", Offset),
        ("OF", Offset),
        ("IYYY", Year),
        ("IW", Week),
        ("ID", DateField.DayOfWeek),
    ];

    /// <summary>The codes of strftime that stand for others, among them R's %OS.</summary>
    private static readonly (string Code, string Meaning)[] Shorthands =
    [
        ("%F", "%Y-%m-%d"),
        ("%D", "%m/%d/%y"),
        ("%T", "%H:%M:%S"),
        ("%R", "%H:%M"),
        ("%OS", "%S"),
        ("%:z", "%z"),
        ("%-", "%"),
        ("%#", "%"),
    ];

    private readonly List<PatternToken> tokens = [];
    private string rest;

    private PatternParser(string pattern) => rest = pattern;

    private DateField LastField => tokens.FindLast(token => token.Field != Literal).Field;

    /// <returns>The parts, or null if the pattern has a code that is not known.</returns>
    public static PatternToken[]? Parse(string pattern)
    {
        var parser = new PatternParser(pattern);
        bool isKnown = pattern.Contains('%', StringComparison.Ordinal) ? parser.TryTakeStrftime() : parser.TryTakeLetters();
        return isKnown ? [.. parser.tokens] : null;
    }

    private static DateField? FieldOfStrftime(char code, bool isMySql) =>
        code switch
        {
            'Y' or 'G' => Year,
            'y' => ShortYear,
            'q' => Quarter,
            'm' => Month,
            'b' or 'B' => MonthName,
            'M' => isMySql ? MonthName : Minute,
            'h' => isMySql ? Hour : MonthName,
            'V' => Week,
            'd' or 'e' => Day,
            'j' => DayOfYear,
            'u' => DateField.DayOfWeek,
            'a' or 'A' => DayName,
            'H' or 'I' or 'k' or 'l' => Hour,
            'i' => Minute,
            'S' or 's' => Second,
            'f' or 'L' or 'N' => Fraction,
            'p' or 'P' => HalfDay,
            'z' or 'Z' => Offset,
            _ => null,
        };

    private bool TryTakeStrftime()
    {
        foreach ((string code, string meaning) in Shorthands)
        {
            rest = rest.Replace(code, meaning, StringComparison.Ordinal);
        }

        // MySQL writes minutes as %i, and gives some other codes new meanings.
        bool isMySql = rest.Contains("%i", StringComparison.Ordinal);
        while (rest.Length > 0)
        {
            if (rest is not ['%', char code, ..])
            {
                TakeLiteral(1);
            }
            else if (FieldOfStrftime(code, isMySql) is DateField field)
            {
                Take(field, length: 2);
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    private bool TryTakeLetters()
    {
        while (rest.Length > 0)
        {
            if (rest[0] is '\'' or '"' or '[' && rest.IndexOf(rest[0] == '[' ? ']' : rest[0], 1) is > 0 and int close)
            {
                AddLiteral(rest[1..close]);
                rest = rest[(close + 1)..];
            }
            else if (rest is ['\\', _, ..])
            {
                rest = rest[1..];
                TakeLiteral(1);
            }
            else if (!TryTakeWord() && !TryTakeRun())
            {
                return false;
            }
        }

        return true;
    }

    private bool TryTakeWord()
    {
        foreach ((string code, DateField field) in Words)
        {
            if (rest.StartsWith(code, StringComparison.OrdinalIgnoreCase))
            {
                Take(field, code.Length);
                return true;
            }
        }

        return false;
    }

    private bool TryTakeRun()
    {
        char letter = char.ToLowerInvariant(rest[0]);
        int length = rest.TakeWhile(next => char.ToLowerInvariant(next) == letter).Count();

        // The case alone divides the seconds from their fraction in ssSSS.
        if (letter == 's' && rest.StartsWith("ssS", StringComparison.Ordinal))
        {
            length = 2;
        }

        // The first letter of Www and of Qq stands for itself, as does the T before a time.
        bool isMark = (letter, length) is ('w', 3) or ('q', 2) || (rest[0] == 'T' && length == 1);
        bool isZerosOfFraction = letter == '0' && LastField == Second;
        if (isMark || !(char.IsAsciiLetter(letter) || isZerosOfFraction))
        {
            TakeLiteral(1);
            return true;
        }

        if (FieldOfRun(letter, length) is not DateField field)
        {
            return false;
        }

        // SQL gives the digits of a fraction after its code, as in FF3.
        bool hasPrecision = field == Fraction && length < rest.Length && char.IsAsciiDigit(rest[length]);
        Take(field, hasPrecision ? length + 1 : length);
        return true;
    }

    private DateField? FieldOfRun(char letter, int length) =>
        letter switch
        {
            'y' or 'r' or 'u' => length == 2 ? ShortYear : Year,
            'q' => Quarter,
            'm' when length > 2 => MonthName,
            'm' => LastField == Hour ? Minute : Month,
            'w' => Week,
            'd' when LastField == Week => DateField.DayOfWeek,
            'd' when length == 3 && LastField is Year or ShortYear && !rest.Contains('m', StringComparison.OrdinalIgnoreCase) => DayOfYear,
            'd' => length > 2 ? DayName : Day,
            'e' => DayName,
            'h' => Hour,
            'n' => Minute,
            's' => LastField == Second ? Fraction : Second,
            'f' or '0' => Fraction,
            't' or 'a' => HalfDay,
            'z' or 'x' or 'k' => Offset,
            _ => null,
        };

    private void Take(DateField field, int length)
    {
        // A fraction reads its own decimal mark, so that both may be absent.
        if (field == Fraction && tokens is [.., { Text: [(byte)'.' or (byte)',' or (byte)':'] }])
        {
            tokens.RemoveAt(tokens.Count - 1);
        }

        tokens.Add(new PatternToken(field));
        rest = rest[length..];
    }

    private void TakeLiteral(int length)
    {
        AddLiteral(rest[..length]);
        rest = rest[length..];
    }

    /// <summary>A Z after a time means UTC, even where the pattern quotes it.</summary>
    private void AddLiteral(string text) =>
        tokens.Add(text == "Z" ? new PatternToken(Offset) : new PatternToken(Literal, Encoding.UTF8.GetBytes(text)));
}

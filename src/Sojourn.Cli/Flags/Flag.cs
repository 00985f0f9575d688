using System.CommandLine;
using System.Globalization;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>One flag: how it is typed, what it is for, and how its values are checked.</summary>
internal sealed class Flag
{
    private Flag(System.CommandLine.Option symbol, string synopsis, string purpose)
    {
        Symbol = symbol;
        Synopsis = synopsis;
        Purpose = purpose;
    }

    /// <summary>The flag as the parser knows it.</summary>
    public System.CommandLine.Option Symbol { get; }

    public string Name => Symbol.Name;

    /// <summary>The flag as help shows it, such as "--allow A:B".</summary>
    public string Synopsis { get; }

    public string Purpose { get; }

    /// <summary>A flag that takes no value.</summary>
    public static Flag Switch(string name, string purpose) => new(new Option<bool>(name) { Arity = ArgumentArity.Zero }, name, purpose);

    /// <summary>A flag that takes one value.</summary>
    public static Flag Value(string name, string placeholder, string purpose) =>
        new(new Option<string>(name), name + " " + placeholder, purpose);

    /// <summary>A flag that takes items with commas between them, and may be repeated.</summary>
    public static Flag List(string name, string placeholder, string purpose) =>
        new(new Option<string[]>(name), name + " " + placeholder, purpose);

    /// <summary>The one flag that has a short form.</summary>
    public static Flag OutputFile(string purpose) => new(new Option<string>("--output", "-o"), "-o, --output FILE", purpose);

    /// <summary>The error for a value of this flag that cannot be used.</summary>
    public UsageException Invalid(string problem) => new($"{Name}: {problem}");

    /// <param name="text">A value of this flag, or one item of it.</param>
    /// <param name="isAllowed">Whether a number is in range.</param>
    /// <param name="expected">That range in words, such as "a rate of zero or more".</param>
    public double ParseNumber(string text, Func<double, bool> isAllowed, string expected)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value) || !isAllowed(value))
        {
            throw new UsageException($"{Name} takes {expected}, not {Words.Quote(text)}.");
        }

        return value;
    }

    public int ParseWholeNumber(string text, int min, int max, string expected) =>
        (int)ParseNumber(text, value => value >= min && value <= max && value == Math.Floor(value), expected);

    /// <summary>The two sides of an item such as A:B or A=1, without their escapes.</summary>
    public (string Left, string Right) ParsePair(string item, char separator)
    {
        if (EscapedText.Split(item, separator) is not [string left, string right])
        {
            throw Invalid($"{Words.Quote(item)} is not of the form in '{Synopsis}'. A backslash escapes '{separator}' inside a name.");
        }

        return (EscapedText.Unescape(left), EscapedText.Unescape(right));
    }
}

/// <summary>Flags that help lists under one title.</summary>
internal sealed record FlagGroup(string Title, params Flag[] Flags);

using System.CommandLine;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>
/// One run of a command: the values of its flags, and where its output goes. A value is checked when it is read, so the order in
/// which a command reads its flags decides which of several faults is reported. A flag that was not given reads as null or empty.
/// </summary>
internal sealed class Call(ParseResult parsed, Terminal terminal)
{
    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => terminal.Cancellation;

    /// <summary>Whether the result goes to a file, once the flags for output have been read.</summary>
    public bool WritesToFile { get; set; }

    /// <summary>The words that were given for a flag or for the inputs.</summary>
    public static string[] TokensOf(ParseResult parsed, Symbol symbol) =>
        [.. parsed.GetResult(symbol)?.Tokens.Select(token => token.Value) ?? []];

    public string[] Values(Argument argument) => TokensOf(parsed, argument);

    public bool Has(Flag flag) => parsed.GetResult(flag.Symbol) is { Implicit: false };

    public string? Text(Flag flag) => TokensOf(parsed, flag.Symbol).LastOrDefault();

    /// <summary>The whole value of each repeat of a flag.</summary>
    public string[] Texts(Flag flag) => TokensOf(parsed, flag.Symbol);

    /// <summary>The flag's value, as a function parses it. An error from the library then counts as bad usage.</summary>
    public T? Parse<T>(Flag flag, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return Text(flag) is string text ? parse(text) : null;
        }
        catch (SojournException error)
        {
            throw flag.Invalid(error.Template.Render(FlagNames.Of));
        }
    }

    public T? Choice<T>(Flag flag)
        where T : struct, Enum => Parse(flag, Choices.Parse<T>);

    /// <summary>A length of time of zero or more.</summary>
    public Duration? Length(Flag flag)
    {
        Duration? length = Parse(flag, Duration.Parse);
        if (length is { Value: < 0 })
        {
            throw flag.Invalid($"{Words.Quote(Text(flag)!)} is negative. Give zero or more.");
        }

        return length;
    }

    public double? Number(Flag flag, Func<double, bool> isAllowed, string expected) =>
        Text(flag) is string text ? flag.ParseNumber(text, isAllowed, expected) : null;

    public int? WholeNumber(Flag flag, int min, int max)
    {
        if (Text(flag) is not string text)
        {
            return null;
        }

        return flag.ParseWholeNumber(text, min, max, $"a whole number from {Words.Rounded(min)} to {Words.Rounded(max)}");
    }

    /// <summary>The items in A,B.</summary>
    public string[] List(Flag flag) => [.. EscapedItems(flag).Select(EscapedText.Unescape)];

    /// <summary>The same for a flag that must have at least one item.</summary>
    public string[] RequiredList(Flag flag)
    {
        string[] items = List(flag);
        if (items.Length == 0)
        {
            throw new UsageException($"{flag.Synopsis} is needed. {flag.Purpose}");
        }

        return items;
    }

    /// <summary>The pairs in A:B,C:D or A=1,B=2.</summary>
    public (string Left, string Right)[] Pairs(Flag flag, char separator) =>
        [.. EscapedItems(flag).Select(item => flag.ParsePair(item, separator))];

    /// <summary>The numbers in A=1,B=2, by name. The names keep their escapes, because one may be a transition such as A:B.</summary>
    public Dictionary<string, double> Amounts(Flag flag, Func<double, bool> isAllowed, string expected)
    {
        var amounts = new Dictionary<string, double>();
        foreach (string item in EscapedItems(flag))
        {
            (string name, string number) = flag.ParsePair(item, '=');
            double amount = flag.ParseNumber(number, isAllowed, expected);
            string escapedName = EscapedText.Split(item, '=')[0].Trim();
            if (!amounts.TryAdd(escapedName, amount))
            {
                throw new UsageException($"{flag.Name} names {Words.Quote(name)} twice.");
            }
        }

        return amounts;
    }

    /// <summary>Refuses a flag if it was given. The reason is the rest of a sentence that begins with the flag.</summary>
    public void Forbid(Flag flag, string reason, bool when = true)
    {
        if (when && Has(flag))
        {
            throw new UsageException($"{flag.Name} {reason}");
        }
    }

    private IEnumerable<string> EscapedItems(Flag flag) =>
        TokensOf(parsed, flag.Symbol).SelectMany(text => EscapedText.Split(text, ',')).Where(item => item.Trim().Length > 0);
}

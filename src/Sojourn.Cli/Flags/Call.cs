using System.CommandLine;
using System.Globalization;
using System.Text;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>One run of a command: the values of its flags, and where its output goes.</summary>
internal sealed class Call(ParseResult parsed, Terminal terminal)
{
    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => terminal.Cancellation;

    public string[] Values(Argument argument) => [.. parsed.GetResult(argument)?.Tokens.Select(token => token.Value) ?? []];

    public bool Has(Flag flag) => parsed.GetResult(flag.Option) is { Implicit: false };

    public string? Text(Flag flag) => Texts(flag).LastOrDefault();

    /// <summary>The flag's value, read by a function whose complaint then counts as bad usage.</summary>
    public T? Read<T>(Flag flag, Func<string, T> read)
        where T : struct
    {
        try
        {
            return Text(flag) is string text ? read(text) : null;
        }
        catch (SojournException error)
        {
            throw new UsageException($"{flag.Name}: {error.Template.Render(FlagNames.Of)}");
        }
    }

    public T? Choice<T>(Flag flag)
        where T : struct, Enum => Read(flag, Choices.Parse<T>);

    public Duration? Length(Flag flag) =>
        Read(flag, text =>
            Duration.Parse(text) is { Value: >= 0 } length
                ? length
                : throw new SojournException($"{Words.Quote(text)} is negative. Give zero or more.")
        );

    public double? Number(Flag flag, Func<double, bool> allowed, string expected) =>
        Text(flag) is string text ? ParseNumber(flag, text, allowed, expected) : null;

    public int? Whole(Flag flag, int least, int most) =>
        (int?)Number(
            flag,
            value => value >= least && value <= most && value == Math.Floor(value),
            $"a whole number from {Words.Rounded(least)} to {Words.Rounded(most)}"
        );

    /// <summary>The names in A,B.</summary>
    public string[] List(Flag flag) => [.. Items(flag).Select(Unescape)];

    /// <summary>The pairs in A:B,C:D or A=1,B=2.</summary>
    public (string Left, string Right)[] Pairs(Flag flag, char separator) => [.. Items(flag).Select(item => Pair(flag, item, separator))];

    public static (string Left, string Right) Pair(Flag flag, string item, char separator) =>
        Split(item, separator) is [string left, string right]
            ? (Unescape(left), Unescape(right))
            : throw new UsageException(
                $"{flag.Name}: {Words.Quote(item)} is not of the form in '{flag.Synopsis}'. A backslash escapes '{separator}' inside a name."
            );

    public static double ParseNumber(Flag flag, string text, Func<double, bool> allowed, string expected) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
        && allowed(value)
            ? value
            : throw new UsageException($"{flag.Name} takes {expected}, not {Words.Quote(text)}.");

    /// <summary>The numbers in A=1,B=2, by their names with the backslashes still in.</summary>
    public Dictionary<string, double> Amounts(Flag flag, Func<double, bool> allowed, string expected)
    {
        var amounts = new Dictionary<string, double>();
        foreach (string item in Items(flag))
        {
            if (!amounts.TryAdd(Split(item, '=')[0], ParseNumber(flag, Pair(flag, item, '=').Right, allowed, expected)))
            {
                throw new UsageException($"{flag.Name} names {Words.Quote(Pair(flag, item, '=').Left)} twice.");
            }
        }

        return amounts;
    }

    public string[] Required(Flag flag) =>
        List(flag) is { Length: > 0 } names ? names : throw new UsageException($"{flag.Synopsis} is needed. {flag.Purpose}");

    public void Forbid(Flag flag, string reason, bool when = true)
    {
        if (when && Has(flag))
        {
            throw new UsageException($"{flag.Name} {reason}");
        }
    }

    /// <summary>Splits where the separator has no backslash before it, and keeps the backslashes.</summary>
    public static List<string> Split(string text, char separator)
    {
        var parts = new List<string>();
        int start = 0;
        for (int i = 0; i < text.Length; i += IsEscape(text, i) ? 2 : 1)
        {
            if (text[i] == separator)
            {
                parts.Add(text[start..i]);
                start = i + 1;
            }
        }

        return [.. parts, text[start..]];
    }

    public static string Unescape(string text)
    {
        var plain = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            plain.Append(text[IsEscape(text, i) ? ++i : i]);
        }

        return plain.ToString().Trim();
    }

    private static bool IsEscape(string text, int i) => text[i] == '\\' && i + 1 < text.Length && text[i + 1] is ',' or ':' or '=' or '\\';

    private IEnumerable<string> Texts(Flag flag) => parsed.GetResult(flag.Option)?.Tokens.Select(token => token.Value) ?? [];

    /// <summary>The items of a list, with their backslashes still in.</summary>
    public IEnumerable<string> Items(Flag flag) => Texts(flag).SelectMany(text => Split(text, ',')).Where(item => item.Trim().Length > 0);
}

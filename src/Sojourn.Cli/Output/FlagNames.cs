using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Cli.Output;

/// <summary>Words the libraries' messages for the command line, with a flag in place of each C# option.</summary>
internal static class FlagNames
{
    /// <summary>The flag that sets an option. Most are its own name with hyphens: MaxGap is --max-gap.</summary>
    public static string Of(Option option) =>
        option switch
        {
            Option.DecimalComma => "--decimal",
            Option.UnitName => "--unit",
            Option.FirstStayUnknown => "--first-stay",
            Option.WithSubjects => "--no-subjects",
            Option.HiddenStates => "--hidden",
            Option.ScoredStates => "--hidden",
            Option.Values => "--value",
            Option.CheckHorizon => "--horizon",
            _ => "--" + EnumNames.Of(option),
        };

    /// <summary>The flag as a user would type it, with its value or its placeholder.</summary>
    public static string Of(OptionMention mention)
    {
        string? argument = mention.Value is null ? mention.Placeholder : ArgumentFor(mention.Option, mention.Value);
        return argument is null ? Of(mention.Option) : $"{Of(mention.Option)} {argument}";
    }

    /// <summary>A value in C# source as the flag's argument, or null where the flag alone stands for that value.</summary>
    private static string? ArgumentFor(Option option, string value) =>
        (option, value) switch
        {
            (Option.DecimalComma, "true") => "comma",
            (Option.DecimalComma, "false") => "point",
            (_, "true" or "false") => null,
            (_, "\"\"") => "''",
            (_, ['"', .., '"']) => value[1..^1],
            _ => EnumNames.Hyphenate(value[(value.LastIndexOf('.') + 1)..]),
        };
}

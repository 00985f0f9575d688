using System.Globalization;

namespace Sojourn.Diagnostics;

/// <summary>An option at one place in a message.</summary>
/// <param name="Option">Which option.</param>
/// <param name="Value">The value that the message speaks of, as C# source such as <c>ExitModel.Auto</c>; or null.</param>
/// <param name="Placeholder">What a value looks like where options are typed as text, such as FROM:TO; or null.</param>
internal readonly record struct OptionMention(Option Option, string? Value = null, string? Placeholder = null)
{
    /// <summary>The mention as the library words it, such as <c>`FitOptions.Exits = ExitModel.Auto`</c>.</summary>
    public string InCSharp() => Value is null ? $"`{OptionNames.InCSharp(Option)}`" : $"`{OptionNames.InCSharp(Option)} = {Value}`";
}

/// <summary>Mentions of an option together with a value, as in <c>$"Leave out {Option.Exits.Set(ExitModel.Independent)}."</c></summary>
internal static class OptionValues
{
    public static OptionMention Set(this Option option, Enum value) => new(option, $"{value.GetType().Name}.{value}");

    public static OptionMention Set(this Option option, string value) => new(option, $"\"{value}\"");

    public static OptionMention Set(this Option option, bool value) => new(option, value ? "true" : "false");

    public static OptionMention Set(this Option option, int value) => new(option, value.ToString(CultureInfo.InvariantCulture));

    /// <summary>For a value that is a static member, such as "Emission.Normal".</summary>
    public static OptionMention SetToMember(this Option option, string member) => new(option, member);
}

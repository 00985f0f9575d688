using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Sojourn.Diagnostics;

/// <summary>
/// Text for a user in which options stay data, so that the library can name them in C# and the command by their flags. Write one
/// as an interpolated string: <c>$"Shorten {Option.Horizon}, or add {Option.Allow:FROM:TO}."</c>
/// </summary>
/// <remarks>
/// A string does not convert to a message implicitly. If it did, <c>$"{Option.Step}" + "."</c> would compile, and lose its option.
/// </remarks>
[InterpolatedStringHandler]
internal sealed class Message(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength);
    private readonly List<(int Offset, OptionMention Mention)> mentions = new(formattedCount);
    private string? inCSharp;

    public static Message Empty { get; } = new(0, 0);

    /// <summary>The first option mentioned, which is taken as the one that the message concerns.</summary>
    public Option? FirstOption => mentions.Count > 0 ? mentions[0].Mention.Option : null;

    /// <summary>Text that mentions no option.</summary>
    public static Message Plain(string text) => $"{text}";

    public static Message Join(string separator, IEnumerable<Message> messages) =>
        messages.DefaultIfEmpty(Empty).Aggregate((before, next) => $"{before}{separator}{next}");

    /// <summary>The text, with each option as the given function names it.</summary>
    public string Render(Func<OptionMention, string> nameOf)
    {
        var rendered = new StringBuilder();
        int copied = 0;
        foreach ((int offset, OptionMention mention) in mentions)
        {
            rendered.Append(text, copied, offset - copied);
            rendered.Append(nameOf(mention));
            copied = offset;
        }

        return rendered.Append(text, copied, text.Length - copied).ToString();
    }

    /// <summary>The text, with each option named as in C#.</summary>
    public override string ToString() => inCSharp ??= Render(mention => mention.InCSharp());

    // Only the compiler calls the methods below, while it builds a message. After that a message never changes.
    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(Option option, string? format = null) => AppendFormatted(new OptionMention(option, Placeholder: format));

    public void AppendFormatted(OptionMention mention) => mentions.Add((text.Length, mention));

    public void AppendFormatted(Message inner)
    {
        foreach ((int offset, OptionMention mention) in inner.mentions)
        {
            mentions.Add((text.Length + offset, mention));
        }

        text.Append(inner.text);
    }

    public void AppendFormatted<T>(T value, string? format = null) =>
        text.Append(value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value?.ToString());
}

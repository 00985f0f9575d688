using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>Bad data, a bad prior or a question that cannot be answered. The message names the place and the cure.</summary>
public sealed class SojournException : Exception
{
    private readonly ErrorCode code;

    internal SojournException(ErrorCode code, Message message, Exception? cause = null)
        : base(message.ToString(), cause)
    {
        this.code = code;
        Template = message;
    }

    /// <summary>The kind of error, such as "unknown-state". Unlike the message, it stays the same in later releases.</summary>
    public string Code => EnumNames.Of(code);

    /// <summary>The option, parameter or method that the error concerns, such as "HistoryOptions.Step"; or null.</summary>
    public string? Option => Template.FirstOption is Option option ? OptionNames.InCSharp(option) : null;

    /// <summary>The file, line and subject at fault, as far as they are known; or null.</summary>
    public InputPlace? Place { get; internal init; }

    /// <summary>The message with its options as data, for the command to word with its flags.</summary>
    internal Message Template { get; }

    /// <summary>Whether the message already begins with its place.</summary>
    internal bool IsPlaced { get; private init; }

    /// <summary>The same error, with its place as data and before its message.</summary>
    internal SojournException At(InputPlace place) =>
        new(code, $"{place}: {Template}", InnerException) { Place = place, IsPlaced = true };
}

using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>Bad data, a bad prior or a question that cannot be answered. The message names the place and the cure.</summary>
public sealed class SojournException : Exception
{
    internal SojournException(ErrorCode code, Message message, Exception? cause = null)
        : base(message.ToString(), cause)
    {
        Kind = code;
        Template = message;
        Problem = message;
    }

    /// <summary>The kind of error, such as "unknown-state". Unlike the message, it stays the same in later releases.</summary>
    public string Code => EnumNames.Of(Kind);

    /// <summary>The option, parameter or method that the error concerns, such as "HistoryOptions.Step"; or null.</summary>
    public string? Option => Template.FirstOption is Option option ? OptionNames.InCSharp(option) : null;

    /// <summary>The file, line and subject at fault, as far as they are known; or null.</summary>
    public InputPlace? Place { get; internal init; }

    /// <summary>The message with its options as data, for the command to word with its flags.</summary>
    internal Message Template { get; }

    internal ErrorCode Kind { get; }

    /// <summary>The message without the place before it.</summary>
    internal Message Problem { get; private init; }

    /// <summary>Whether the fault was found in following one subject's history, and not in reading the input as a whole.</summary>
    internal bool IsOfHistory { get; init; }

    /// <summary>Whether the message already begins with its place.</summary>
    internal bool IsPlaced { get; private init; }

    /// <summary>The same error, with its place as data and before its message.</summary>
    internal SojournException At(InputPlace place) =>
        new(Kind, $"{place}: {Template}", InnerException)
        {
            Place = place,
            Problem = Problem,
            IsOfHistory = IsOfHistory,
            IsPlaced = true,
        };

    /// <summary>The same error, with one more sentence.</summary>
    internal SojournException FollowedBy(Message sentence) =>
        new(Kind, $"{Template} {sentence}", InnerException) { Place = Place, IsPlaced = IsPlaced };
}

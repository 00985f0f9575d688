namespace Sojourn;

/// <summary>Bad data, a bad prior or a question that cannot be answered. The message names the place and the cure.</summary>
public sealed class SojournException : Exception
{
    internal SojournException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>Whether the message already says where the fault is.</summary>
    internal bool IsPlaced { get; private init; }

    /// <summary>The same complaint, with its place before it.</summary>
    internal SojournException At(string place) => new($"{place}: {Message}", InnerException) { IsPlaced = true };
}

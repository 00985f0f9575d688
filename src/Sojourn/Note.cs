namespace Sojourn;

/// <summary>Something that was assumed on the user's behalf, or that should temper trust in a result.</summary>
/// <param name="Text">One or two plain sentences.</param>
/// <param name="IsWarning">Whether the result may mislead if this is overlooked.</param>
public sealed record Note(string Text, bool IsWarning = false)
{
    /// <summary>Where questions may say the same with different figures, what they have in common.</summary>
    internal string? Gist { get; init; }

    /// <inheritdoc/>
    public override string ToString() => (IsWarning ? "warning: " : "note: ") + Text;
}

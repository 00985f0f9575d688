using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>Something that was assumed on the user's behalf, or that should temper trust in a result.</summary>
/// <param name="Text">One or two plain sentences.</param>
/// <param name="IsWarning">Whether the result may mislead if this is overlooked.</param>
public sealed record Note(string Text, bool IsWarning = false)
{
    private readonly NoteCode? code;

    internal Note(NoteCode code, Message message, bool isWarning = false)
        : this("", isWarning)
    {
        this.code = code;
        Template = message;
    }

    /// <summary>One or two plain sentences.</summary>
    public string Text
    {
        get => Template.ToString();
        init => Template = Message.Plain(value);
    }

    /// <summary>The kind of note, such as "step-chosen". It stays the same in later releases. A caller's own note has none.</summary>
    public string? Code => code is NoteCode known ? EnumNames.Of(known) : null;

    /// <summary>The option, parameter or method that the note concerns, such as "HistoryOptions.Step"; or null.</summary>
    public string? Option => Template.FirstOption is Option option ? OptionNames.InCSharp(option) : null;

    /// <summary>The file, line and subject that the note concerns, where it is about one place; or null.</summary>
    public InputPlace? Place { get; internal init; }

    /// <summary>The text with its options as data, for the command to word with its flags.</summary>
    internal Message Template { get; init; } = Message.Plain(Text);

    /// <summary>What several questions' notes have in common where they say the same with different figures.</summary>
    internal string? Topic { get; init; }

    /// <summary>Where the note counts subjects, its figures.</summary>
    internal CountedNote? Counted { get; init; }

    /// <summary>Notes are equal when they say the same.</summary>
    public bool Equals(Note? other) => other is not null && IsWarning == other.IsWarning && Text == other.Text;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Text, IsWarning);

    /// <inheritdoc/>
    public override string ToString() => Render(mention => mention.InCSharp());

    /// <summary>The note as a line for a terminal, with each option as the given function names it.</summary>
    internal string Render(Func<OptionMention, string> nameOf) => (IsWarning ? "warning: " : "note: ") + Template.Render(nameOf);
}

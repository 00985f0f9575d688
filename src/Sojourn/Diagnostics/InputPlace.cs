using Sojourn.Wording;

namespace Sojourn;

/// <summary>Where in the input an error or a note applies. What is not known is null.</summary>
public sealed class InputPlace
{
    private readonly string description;

    /// <param name="description">The place as a message names it, such as "log.csv, line 12".</param>
    internal InputPlace(string description) => this.description = description;

    /// <summary>The file's path as it was given, or a name such as "the stream" for an input that is no file.</summary>
    public string? File { get; internal init; }

    /// <summary>The line of a text file, the row of another table, or the position in a list, counted from 1.</summary>
    public long? Line { get; internal init; }

    /// <summary>The subject's id.</summary>
    public string? Subject { get; private init; }

    /// <summary>The place as a message names it.</summary>
    public override string ToString() => description;

    internal static InputPlace OfFile(string file) => new(file) { File = file };

    internal static InputPlace OfSubject(string id) => new($"subject {Words.Quote(id)}") { Subject = id };

    internal InputPlace WithSubject(string id) =>
        new($"{description}, {OfSubject(id)}")
        {
            File = File,
            Line = Line,
            Subject = id,
        };
}

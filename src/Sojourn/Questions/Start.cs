using Sojourn.Questions;
using Sojourn.Solvers;

namespace Sojourn;

/// <summary>
/// Where a forecast starts. Where none is given, a single history starts where it stands and a cohort as its subjects did.
/// </summary>
public sealed record Start
{
    private Start() { }

    // A start is one of three things: a new subject (State and Elapsed), a subject of the data (Id), or one of the open subjects
    // that are each asked in turn (Peers and Origin).
    internal string? State { get; private init; }

    internal Duration Elapsed { get; private init; }

    internal string? Id { get; private init; }

    internal OpenSubjects? Peers { get; private init; }

    internal Origin? Origin { get; private init; }

    /// <summary>A new subject that has been in a state for some time. That it has lasted so long is new evidence, and is used.</summary>
    public static Start From(string state, Duration elapsed = default)
    {
        ArgumentNullException.ThrowIfNull(state);
        return new Start { State = state, Elapsed = elapsed };
    }

    /// <summary>A subject of the data, as it stood at its last row.</summary>
    public static Start Subject(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        return new Start { Id = id };
    }

    internal static Start OneOf(OpenSubjects peers, Origin origin) => new() { Peers = peers, Origin = origin };
}

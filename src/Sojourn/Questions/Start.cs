using Sojourn.Questions;

namespace Sojourn;

/// <summary>
/// Where a forecast starts. Where none is given, a single history starts where it stands and a cohort as its subjects did.
/// </summary>
public sealed record Start
{
    private Start() { }

    // A start is one of four things: a new subject (State and Elapsed), a subject of the data (Id), a subject's own history (Events
    // and Until), or one of the open subjects that are each asked in turn (Peers and Member).
    internal string? State { get; private init; }

    internal Duration Elapsed { get; private init; }

    internal string? Id { get; private init; }

    internal OpenSubjects? Peers { get; private init; }

    internal OpenSubject? Member { get; private init; }

    internal StateEvent[]? Events { get; private init; }

    internal Moment? Until { get; private init; }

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

    /// <summary>
    /// A subject as its own events and their covariates show it. The model learns nothing from them, so the question is quick.
    /// </summary>
    /// <param name="events">The events of one subject, which are read as the model's data were.</param>
    /// <param name="until">A later time up to which the last state is known to have lasted. Time 0 is this, or else the last event.</param>
    public static Start FromHistory(IEnumerable<StateEvent> events, Moment? until = null)
    {
        ArgumentNullException.ThrowIfNull(events);
        return new Start { Events = [.. events], Until = until };
    }

    internal static Start OneOf(OpenSubjects peers, OpenSubject member) => new() { Peers = peers, Member = member };
}

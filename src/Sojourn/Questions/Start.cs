using Sojourn.Questions;
using Sojourn.Solvers;

namespace Sojourn;

/// <summary>
/// Where a forecast starts. Where none is given, a single history starts where it stands and a cohort as its subjects did.
/// </summary>
public sealed record Start
{
    private Start() { }

    internal string? State { get; private init; }

    internal Duration Elapsed { get; private init; }

    internal string? Id { get; private init; }

    internal OpenSubjects? Fleet { get; private init; }

    internal Origin? Origin { get; private init; }

    /// <summary>A new subject that has been in a state for some time. That it has lasted so long is new evidence, and is used.</summary>
    public static Start From(string state, Duration elapsed = default) =>
        new() { State = state ?? throw new ArgumentNullException(nameof(state)), Elapsed = elapsed };

    /// <summary>A subject of the data, as it stood at its last row.</summary>
    public static Start Subject(string id) => new() { Id = id ?? throw new ArgumentNullException(nameof(id)) };

    internal static Start Member(OpenSubjects fleet, Origin origin) => new() { Fleet = fleet, Origin = origin };
}

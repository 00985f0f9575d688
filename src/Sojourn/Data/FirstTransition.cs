namespace Sojourn.Data;

/// <summary>Where a kind of move was first seen.</summary>
internal sealed record FirstTransition(string From, string To, Sighting Sighting);

/// <summary>The place of a move, and whether it was seen to happen or only inferred across a gap.</summary>
internal sealed record Sighting(string Place, bool IsDirect);

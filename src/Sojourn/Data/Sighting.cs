namespace Sojourn.Data;

/// <summary>The row that shows a transition.</summary>
/// <param name="Where">Its file, line and subject.</param>
/// <param name="IsDirect">Whether the transition was seen to happen. Otherwise it was only inferred across a gap.</param>
internal sealed record Sighting(InputPlace Where, bool IsDirect);

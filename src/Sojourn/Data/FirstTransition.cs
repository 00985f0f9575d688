namespace Sojourn.Data;

/// <summary>Where a transition between two states was first seen, for the error that is raised if the model rules it out.</summary>
internal sealed record FirstTransition(string From, string To, Sighting Sighting);

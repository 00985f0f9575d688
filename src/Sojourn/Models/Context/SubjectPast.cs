using Sojourn.Data;

namespace Sojourn.Models.Context;

/// <summary>What questions need of a subject's stays.</summary>
/// <param name="First">Where its history began.</param>
/// <param name="FirstProfile">Its group and all its covariates then, in the form of <see cref="Profiles.Texts"/>.</param>
/// <param name="Present">What came before its open stay.</param>
internal sealed record SubjectPast(Position First, string FirstProfile, Past Present);

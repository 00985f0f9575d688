namespace Sojourn.Covariates;

/// <summary>A subject as a regression sees it.</summary>
/// <param name="Group">Its group.</param>
/// <param name="Terms">Its covariates as the centred and scaled terms x.</param>
internal sealed record Profile(Group Group, double[] Terms);

namespace Sojourn.Models;

/// <summary>All that is settled about a state before its stays are looked at.</summary>
/// <param name="Exits">The states to which it can lead, in rising order; none if it is absorbing.</param>
/// <param name="Masses">The Dirichlet mass of each.</param>
/// <param name="Prior">The parts of its prior that the user fixed.</param>
/// <param name="ExitModel">Whether its exit depends on the length of stay.</param>
/// <param name="FallbackMeanStay">The mean stay over all states, for one that has no stays of its own.</param>
internal sealed record StateSpec(int[] Exits, double[] Masses, StatePrior Prior, ExitModel ExitModel, double FallbackMeanStay);

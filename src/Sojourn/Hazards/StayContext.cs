namespace Sojourn.Hazards;

/// <summary>
/// What a hazard may depend on besides the state and the time in it. It describes a stay as it begins: the stay's step s then
/// falls at the time EntryTime + s, when the subject's clock reads Clock + s. Fixed covariates are no part of it, for they choose
/// the kernel.
/// </summary>
/// <param name="EntryTime">When the stay began, in steps from time 0 of the question.</param>
/// <param name="Clock">The steps that the subject's history had lasted by then.</param>
/// <param name="PreviousState">The state of the stay before, or null for a first stay.</param>
/// <param name="EarlierTransitions">How many transitions the subject had made.</param>
internal readonly record struct StayContext(int EntryTime, int Clock, int? PreviousState, int EarlierTransitions)
{
    /// <summary>What a solver passes to stationary hazards, which ignore it.</summary>
    public static readonly StayContext None;
}

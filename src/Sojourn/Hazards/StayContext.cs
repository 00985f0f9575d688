using Sojourn.Data;

namespace Sojourn.Hazards;

/// <summary>
/// What a hazard may depend on besides the state and the time in it. It describes a stay as it begins: the stay's step s then
/// falls at the time EntryTime + s, when the subject's clock reads Past.Clock + s. Covariates are no part of it, for they choose
/// the kernel.
/// </summary>
/// <param name="EntryTime">When the stay began, in steps from time 0 of the question.</param>
/// <param name="Past">What the subject had been through by then.</param>
/// <param name="UnknownStart">Whether the stay was only first seen then, so that its steps count from that sighting.</param>
internal readonly record struct StayContext(int EntryTime, Past Past, bool UnknownStart = false)
{
    /// <summary>What a solver passes to stationary hazards, which ignore it.</summary>
    public static readonly StayContext None;

    /// <summary>The context of the stay that a subject is in at the start.</summary>
    public static StayContext Of(in Position position) => new(-position.Delay - position.Age, position.Past, position.UnknownStart);

    /// <summary>The context of the stay that follows, after so many steps in a state.</summary>
    public StayContext After(int state, int steps) => new(EntryTime + steps, Past.After(state, steps));
}

namespace Sojourn.Data;

/// <summary>What a subject had been through when a stay began.</summary>
/// <param name="Clock">The steps that its clock had run.</param>
/// <param name="PreviousState">The state of the stay before, or null where none was seen.</param>
/// <param name="Transitions">How many transitions it had made.</param>
internal readonly record struct Past(int Clock, int? PreviousState, int Transitions)
{
    /// <summary>The past of the stay that follows, after so many steps in a state.</summary>
    public Past After(int state, int steps) => new(Clock + steps, state, Transitions + 1);
}

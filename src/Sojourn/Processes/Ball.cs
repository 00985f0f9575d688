namespace Sojourn.Processes;

/// <summary>A ball of the paper's Section 6, and the urn to which it belongs.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="State">The state that owns the urn.</param>
public abstract record Ball<TState>(TState State);

/// <summary>A ball of the urn at one step of a state's stay.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="State">The state that owns the urn.</param>
/// <param name="Step">The step, counted from 1.</param>
/// <param name="IsBlack">A black ball ends the stay, and a white one continues it.</param>
public sealed record StayBall<TState>(TState State, int Step, bool IsBlack) : Ball<TState>(State);

/// <summary>A ball of a state's urn of exits.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="State">The state that owns the urn.</param>
/// <param name="Next">The ball's colour: the state that follows.</param>
public sealed record ExitBall<TState>(TState State, TState Next) : Ball<TState>(State);

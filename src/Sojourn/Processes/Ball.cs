namespace Sojourn.Processes;

/// <summary>A ball of the paper's Section 6, and the urn to which it belongs.</summary>
/// <typeparam name="TState">The states.</typeparam>
/// <param name="State">Whose urn it is.</param>
public abstract record Ball<TState>(TState State);

/// <summary>A ball of the urn at one step of a state's stay.</summary>
/// <typeparam name="TState">The states.</typeparam>
/// <param name="State">Whose urn it is.</param>
/// <param name="Step">The step, from 1.</param>
/// <param name="IsBlack">Black ends the stay; with white it goes on.</param>
public sealed record StayBall<TState>(TState State, int Step, bool IsBlack) : Ball<TState>(State);

/// <summary>A ball of a state's urn of exits.</summary>
/// <typeparam name="TState">The states.</typeparam>
/// <param name="State">Whose urn it is.</param>
/// <param name="Next">The ball's colour: the state that follows.</param>
public sealed record ExitBall<TState>(TState State, TState Next) : Ball<TState>(State);

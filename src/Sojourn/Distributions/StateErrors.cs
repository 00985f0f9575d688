using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Distributions;

/// <summary>Errors in what a prior or a known process says about one state.</summary>
internal static class StateErrors
{
    /// <param name="state">The state's name.</param>
    /// <param name="problem">The rest of a sentence that begins with the state.</param>
    public static SojournException Invalid(string state, string problem) =>
        new(ErrorCode.InvalidPrior, $"State {Words.Quote(state)} {problem}");

    public static SojournException ExitToItself(string state) =>
        Invalid(state, "lists itself as an exit. A stay ends only by moving to another state.");
}

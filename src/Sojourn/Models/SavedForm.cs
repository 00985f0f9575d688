namespace Sojourn.Models;

/// <summary>A model's own part of its file, as JSON text. docs/files.md describes the keys.</summary>
/// <param name="Members">Top-level members that only this kind of model has.</param>
/// <param name="LearnedStates">The items of "learned", one for each state that has a posterior of its own.</param>
internal sealed record SavedForm(IReadOnlyList<(string Key, string Json)> Members, IEnumerable<string> LearnedStates)
{
    /// <summary>Whether release 1.0 could not open these members.</summary>
    public bool NeedsFormat2 { get; init; }
}

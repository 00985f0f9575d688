using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>The states of a finished pass. It numbered them as they appeared, and a result lists them in sorted order.</summary>
internal sealed class SortedStates
{
    public SortedStates(StateNames states, Func<int, bool> isUsed)
    {
        NamesInPass = [.. Enumerable.Range(0, states.Count).Select(states.NameOf)];
        Names = NameOrder.Sort(NamesInPass.Where((_, state) => isUsed(state)));
        FinalIndices = Array.ConvertAll(NamesInPass, name => Array.IndexOf(Names, name));
    }

    /// <summary>The names in sorted order.</summary>
    public string[] Names { get; }

    /// <summary>The name of each state, by its index in the pass.</summary>
    public string[] NamesInPass { get; }

    /// <summary>The place of each state in <see cref="Names"/>, by its index in the pass. An unused state has none.</summary>
    public int[] FinalIndices { get; }
}

using Sojourn.Hazards;

namespace Sojourn.Models.Known;

/// <summary>A process whose distributions are given, so that its answers are exact.</summary>
internal sealed class KnownModel(KnownProcess process) : Model(process.States, KernelOf(process))
{
    public override ModelTraits Traits { get; } =
        new()
        {
            IsMergeable = false,
            StaysAreObserved = true,
            HasFixedStates = true,
        };

    /// <summary>Nothing was learned: a known process is its own file.</summary>
    public override SavedForm Save() => new([], []);

    private static StateHazards[] KernelOf(KnownProcess process)
    {
        Dictionary<string, int> numbers = process.States.Index().ToDictionary(state => state.Item, state => state.Index);
        ILookup<string, Move> transitionsFrom = process
            .Moves.Where(transition => transition.Probability > 0)
            .OrderBy(transition => numbers[transition.To])
            .ToLookup(transition => transition.From);
        return [.. process.States.Select(state => HazardsOf([.. transitionsFrom[state]], numbers))];
    }

    private static KnownHazards HazardsOf(Move[] transitions, Dictionary<string, int> numbers)
    {
        int[] exits = [.. transitions.Select(transition => numbers[transition.To])];
        double total = transitions.Sum(transition => transition.Probability);
        double[] probabilities = [.. transitions.Select(transition => transition.Probability / total)];

        // Exits that all share one distribution need only one channel.
        HoldingLaw[] distributions = [.. transitions.Select(transition => transition.Holding)];
        bool isShared = distributions.Distinct().Count() == 1;
        return new KnownHazards(exits, probabilities, isShared ? [distributions[0]] : distributions);
    }
}

using Sojourn.Data;
using Sojourn.Models;

namespace Sojourn.Questions;

/// <summary>Each state in brief: its stays in the data, their median length, and where they lead.</summary>
internal static class SummaryQuestion
{
    public static StateSummary[] Answer(Model model) => [.. model.States.Select((_, state) => OfState(model, state))];

    private static StateSummary OfState(Model model, int state)
    {
        IReadOnlyList<Tally> stays = model.StaysIn(state);
        double count = stays.Sum(tally => tally.Count);

        // A subject in an absorbing state is done, and not waiting for its stay to end.
        double censored = model.Kernel[state].IsAbsorbing ? 0 : stays.Where(tally => tally.Key.IsCensored).Sum(tally => tally.Count);
        double? median = model.HazardsOfNewStay(state).Quantile(0.5) is int steps ? model.Grid.Time(steps) : null;

        IEnumerable<string> exits = model.Kernel[state].Exits.Select(exit => model.States[exit]);
        double[] probabilities = TransitionsQuestion.ExitProbabilities(model, state);
        IReadOnlyList<(string, double)> likeliestFirst = [.. exits.Zip(probabilities).OrderByDescending(exit => exit.Second)];
        return new StateSummary(model.States[state], count, censored, median, likeliestFirst);
    }
}

using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Chooses a horizon, and says where one lies beyond the data.</summary>
internal static class Horizons
{
    /// <summary>The steps of the longest horizon that is ever chosen for the user.</summary>
    public const int MaxChosen = 10_000;

    private const int MinChosen = 10;

    /// <summary>Up to so many steps a horizon may pass the longest stay seen, so that it holds several short stays.</summary>
    private const int ShortHorizon = 30;

    /// <summary>Stands in for the longest stay seen, where a state has no data.</summary>
    private const int LongestWithoutData = 1000;

    /// <summary>Where more than this share of stays outlasts the data within the horizon, the note becomes a warning.</summary>
    private const double MuchBeyondData = 0.05;

    /// <summary>An inferred age that is less likely than this calls for no warning.</summary>
    private const double UnlikelyPosition = 0.002;

    /// <summary>Three times the longest upper quartile of a stay, but within the data, and rounded down to one digit.</summary>
    public static int Usual(Origin[] origins)
    {
        int horizon = MinChosen;
        foreach (int state in LeavableStates(origins))
        {
            StateHazards hazards = origins[0].Kernel[state];
            int longest = hazards.LongestStaySeen > 0 ? hazards.LongestStaySeen : LongestWithoutData;
            int upperQuartile = Math.Min(HazardMixture.Of(hazards).Quantile(0.75) ?? longest, longest);
            int wanted = Math.Min(3 * upperQuartile, Math.Max(longest, ShortHorizon));
            horizon = Math.Max(horizon, wanted);
        }

        double magnitude = Math.Pow(10, Math.Floor(Math.Log10(horizon)));
        return (int)Math.Min(MaxChosen, Math.Floor(horizon / magnitude) * magnitude);
    }

    /// <summary>The longest horizon that is chosen for a start. With context, the work grows with its square.</summary>
    public static int MaxChosenFor(Origin[] origins) =>
        Array.TrueForAll(origins, origin => origin.IsStationary) ? MaxChosen : MaxChosen / 10;

    public static Note Chosen(TimeGrid grid, int steps) =>
        new(NoteCode.HorizonChosen, $"Took a horizon of {grid.InWords(steps)}. {Option.Horizon} changes it.");

    /// <summary>A warning for each state whose start is older than the data, and one note for the state that most outruns them.</summary>
    public static List<Note> BeyondData(Model model, Origin[] origins, int horizon)
    {
        var notes = new List<Note>();
        if (model.Data is null)
        {
            return notes;
        }

        Position[] positions = [.. origins.SelectMany(origin => origin.Positions)];
        bool Counts(Position position) => model.Traits.StaysAreObserved || position.Weight >= UnlikelyPosition;
        int stepsAhead = origins.Select(origin => origin.Delay).DefaultIfEmpty().Max() + horizon;
        Overrun? worst = null;
        foreach (int state in LeavableStates(origins))
        {
            int longest = model.Kernel[state].LongestStaySeen;
            int oldest = positions.Max(position => position.State == state && Counts(position) ? position.Age : 0);
            string limit = $"stay in {Words.Quote(model.States[state])} was seen beyond {model.Grid.InWords(longest)}";
            if (oldest > longest)
            {
                Message text = $"No {limit}, so the outlook at {model.Grid.InWords(oldest)} rests on the prior.";
                notes.Add(new Note(NoteCode.BeyondData, text, isWarning: true));
            }
            else if (oldest + stepsAhead > longest + 1)
            {
                // One subject has already survived to its age. Of several, a new stay stands for all.
                int age = positions.Length == 1 ? oldest : 0;
                double share = Survival(origins[0].Kernel[state], age, longest);
                worst = worst?.Share >= share ? worst : new Overrun(limit, share);
            }
        }

        if (worst is not null)
        {
            Message text =
                $"The horizon lies beyond the data: no {worst.Limit}. "
                + $"Longer stays, expected to be {Words.Percent(worst.Share)} of all, follow the prior.";
            notes.Add(new Note(NoteCode.BeyondData, text, isWarning: worst.Share > MuchBeyondData) { Topic = worst.Limit });
        }

        return notes;
    }

    private static double Survival(StateHazards hazards, int fromAge, int toAge) =>
        hazards.Predictive(toAge).Survive.Skip(1 + fromAge).Aggregate(1.0, (survival, survive) => survival * survive);

    private static IEnumerable<int> LeavableStates(Origin[] origins) =>
        origins.SelectMany(origin => origin.Reachable).Distinct().Order().Where(state => !origins[0].Kernel[state].IsAbsorbing);

    /// <summary>The longest stay seen in a state, in words, and the share of stays that are expected to outlast it.</summary>
    private sealed record Overrun(string Limit, double Share);
}

using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Chooses a horizon, and says where one lies beyond the data.</summary>
internal static class Horizons
{
    public const int LongestChosen = 10_000;

    /// <summary>Where more than this share of stays outlasts the data within the horizon, the note becomes a warning.</summary>
    private const double MuchBeyondData = 0.05;

    /// <summary>Long enough for most stays to end, and for a few of them where they are short.</summary>
    public static int Usual(Origin[] parts)
    {
        int longest = 10;
        foreach (StateHazards stay in Live(parts).Select(state => parts[0].Kernel[state]))
        {
            int seen = stay.Risk is { LongestStay: > 0 } risk ? risk.LongestStay : 1000;
            longest = Math.Max(longest, Math.Min(3 * Math.Min(StayTables.Quantile([(stay, 1)], 0.75) ?? seen, seen), Math.Max(seen, 30)));
        }

        double size = Math.Pow(10, Math.Floor(Math.Log10(longest)));
        return (int)Math.Min(LongestChosen, Math.Floor(longest / size) * size);
    }

    public static Note Chosen(TimeGrid grid, int steps) => new($"Took a horizon of {grid.InWords(steps)}. --horizon changes it.");

    public static List<Note> BeyondData(SemiMarkovModel model, Origin[] parts, int steps)
    {
        List<Note> notes = [];
        (double Share, string Text)? most = null;
        Position[] cells = [.. parts.SelectMany(part => part.Positions)];
        foreach (int state in model.Data is null ? [] : Live(parts))
        {
            int seen = model.Kernel[state].Risk?.LongestStay ?? 0,
                age = cells.Max(cell => cell.State == state ? cell.Age : 0);
            string longest = $"stay in {Words.Quote(model.States[state])} was seen beyond {model.Grid.InWords(seen)}";
            if (age > seen)
            {
                notes.Add(new Note($"No {longest}, so the outlook at {model.Grid.InWords(age)} rests on the prior.", IsWarning: true));
            }
            else if (age + parts.Max(part => part.Delay) + steps > seen + 1)
            {
                double share = parts[0]
                    .Kernel[state]
                    .Predictive(seen)
                    .Survive.Skip(1 + (cells.Length == 1 ? age : 0))
                    .Aggregate(1.0, (a, b) => a * b);
                most = most?.Share >= share ? most : (share, longest);
            }
        }

        if (most is (double outlasting, string text))
        {
            notes.Add(
                new Note(
                    $"The horizon lies beyond the data: no {text}. Longer stays, expected to be {Words.Percent(outlasting)} of all, follow the prior.",
                    outlasting > MuchBeyondData
                )
                {
                    Topic = text,
                }
            );
        }

        return notes;
    }

    private static IEnumerable<int> Live(Origin[] parts) =>
        parts.SelectMany(part => part.Reachable).Distinct().Order().Where(state => !parts[0].Kernel[state].IsAbsorbing);
}

using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>The "guesses" of a subject whose position is uncertain. States are given by their place in "states".</summary>
internal static class SavedPositions
{
    public static string Write(Position[] guesses) =>
        Table(guesses.Select(cell => (double[])[cell.State, cell.Age, cell.UnknownStart ? 1 : 0, cell.Weight]));

    public static Position[] Read(JsonPlace place, int states) =>
        place
            .Items.Select(row => row.Tuple(4))
            .Select(row => new Position(
                row[0].Whole(0, states - 1),
                row[1].Whole(0, Limits.MaxStaySteps),
                row[2].Whole(0, 1) == 1,
                row[3].Within(0, 1)
            ))
            .ToArray()
            is var cells
        && Math.Abs(cells.Sum(cell => cell.Weight) - 1) < 1e-6
            ? cells
            : throw place.Error("the probabilities must add up to 1.");
}

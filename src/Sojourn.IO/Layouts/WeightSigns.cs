using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>Tells a column of weights, which count like subjects, from one of amounts such as balances.</summary>
internal static class WeightSigns
{
    /// <summary>
    /// Counts of like subjects are mostly small, and repeat. Amounts are taken to be at least this large, and mostly distinct.
    /// </summary>
    private const double MinTypicalAmount = 100;

    private const int MinDistinctAmounts = 10;

    private static readonly string[] AmountWords = ["amount", "balance", "principal", "exposure", "price", "cost", "revenue", "premium"];
    private static readonly string[] CountWords = ["count", "freq", "number"];

    public static IEnumerable<Note> Notes(Header header, Column weight, bool decimalComma)
    {
        if (weight.Exists && LooksLikeAmounts(header, weight, decimalComma))
        {
            yield return new Note(
                NoteCode.WeightsLikeAmounts,
                $"The weights in {header.Quoted(weight)} look like amounts. A weight of 5,000 counts as 5,000 subjects, so bands are far "
                    + $"too narrow. For a total in money, leave out {Option.Weight} and give {Option.Amount} to a census.",
                isWarning: true
            );
        }
    }

    private static bool LooksLikeAmounts(Header header, Column weight, bool decimalComma)
    {
        bool NameHolds(string word) => header.NameOf(weight).Contains(word, StringComparison.OrdinalIgnoreCase);
        if (AmountWords.Any(NameHolds))
        {
            return true;
        }

        double[] values = [.. header.Values(weight).Select(cell => NumberText.Parse(cell, decimalComma)).OfType<double>().Order()];
        return !CountWords.Any(NameHolds)
            && values.Distinct().Count() >= MinDistinctAmounts
            && values[values.Length / 2] >= MinTypicalAmount;
    }
}

using System.Globalization;

namespace Sojourn.Tests;

/// <summary>Compares the output that a page shows with what its command printed.</summary>
internal static class ShownOutput
{
    // Figures may differ by this much, as they do on another processor.
    private const double RelativeTolerance = 0.02;
    private const double AbsoluteTolerance = 0.001;

    /// <summary>Asserts that the shown lines were printed in that order. A page may leave lines out, and mark that with "…".</summary>
    public static void AssertWasPrinted(string shown, string printed)
    {
        string[][] printedLines = WordsByLine(printed);
        int position = 0;
        foreach (string[] line in WordsByLine(shown).Where(words => words is not ([] or ["…"])))
        {
            position = Array.FindIndex(printedLines, position, candidate => LinesAgree(line, candidate));
            Assert.True(position >= 0, $"'{string.Join(' ', line)}' is not in:\n{printed}");
        }
    }

    private static string[][] WordsByLine(string text) =>
        Array.ConvertAll(text.Split('\n'), line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static bool LinesAgree(string[] shown, string[] printed) =>
        shown.Length == printed.Length && shown.Zip(printed).All(words => WordsAgree(words.First, words.Second));

    private static bool WordsAgree(string shown, string printed)
    {
        if (shown == printed)
        {
            return true;
        }

        return double.TryParse(shown, CultureInfo.InvariantCulture, out double expected)
            && double.TryParse(printed, CultureInfo.InvariantCulture, out double actual)
            && Math.Abs(expected - actual) <= (RelativeTolerance * Math.Abs(expected)) + AbsoluteTolerance;
    }
}

using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Warns of ids under which the rows of several subjects may have been joined into one history.</summary>
internal static class DoubtfulIds
{
    public static IEnumerable<Note> Notes(List<Subject> subjects)
    {
        if (subjects.Find(subject => LooksMissing(subject.Id))?.Id is string missing)
        {
            Message finding = $"The rows with the id {Words.Quote(missing)} were read as one subject.";
            yield return Warning($"{finding} If their id is missing, fill it in or leave them out with {Option.Where}.");
        }

        if (subjects.Find(subject => LooksRounded(subject.Id))?.Id is string rounded)
        {
            Message finding = $"Ids such as {Words.Quote(rounded)} look like long numbers that a spreadsheet has rounded.";
            yield return Warning($"{finding} Different subjects may then share one. Export the ids as text.");
        }
    }

    private static Note Warning(Message text) => new(NoteCode.ColumnChoice, text, isWarning: true);

    private static bool LooksMissing(string? id) =>
        id is "NA" or "N/A" or "n/a" or "NaN" or "nan" or "NULL" or "null" or "#N/A" or "<NA>" or @"\N";

    /// <summary>A spreadsheet shows a number of twelve digits or more as 1.23457E+15, and saves it so in CSV.</summary>
    private static bool LooksRounded(string? id) =>
        id is [>= '1' and <= '9', '.' or ',', .., 'E', '+', >= '1' and <= '9', >= '0' and <= '9'];
}

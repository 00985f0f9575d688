using System.Globalization;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>Checks that the column with an id's name tells subjects apart, and does not merely number the rows.</summary>
/// <param name="Id">The name to use as if the user had given it, or null to go by the usual names.</param>
/// <param name="Note">What the user should know of it.</param>
internal sealed record IdChoice(string? Id = null, Note? Note = null)
{
    /// <summary>Fewer rows than this may all differ by chance.</summary>
    private const int MinRows = 3;

    /// <summary>Values that come in no order are remembered up to this many. With more, the column is left as the id.</summary>
    private const int MaxRememberedValues = 200_000;

    /// <summary>The names of <see cref="Role.Id"/> in these first tiers name a kind of subject.</summary>
    private const int PlainTiersOfId = 3;

    /// <summary>The choice for all the tables of a source. A subject may have one row in each, so they are judged together.</summary>
    public static IdChoice Among(ColumnFinder[] tables)
    {
        tables = Array.FindAll(tables, table => table.Header.Sample.Count > 0);
        if (tables is not [ColumnFinder first, ..] || first.Options is not { Id: null, Columns: null, Observe.Count: 0 })
        {
            return new IdChoice();
        }

        Column[] candidates = first.Candidates(Role.Id);
        bool isLessUsual = candidates.Length > 0 && first.Candidates(Role.Id, Role.Id.Tiers.Length).Length == 0;
        if (first.Shared.Earlier is [Histories earlier, ..])
        {
            // A few new rows may well have one for each subject. A saved history without an id stays so.
            return new IdChoice(isLessUsual && earlier.Subjects is [{ Id: "" }] ? "" : null);
        }

        bool areAlike = Array.TrueForAll(tables, table => table.Header.Names.SequenceEqual(first.Header.Names));
        if (!areAlike || !Array.Exists(candidates, column => DiffersInSample(first, column)) || !NeedsSeveralRows(first))
        {
            return new IdChoice();
        }

        Column[] unique = Array.FindAll(candidates, column => IsUnique(tables, column));
        if (unique.Length == 0)
        {
            return new IdChoice();
        }

        if (isLessUsual && !first.UsesFurtherNames)
        {
            return new IdChoice("", Passed(first, unique[0], $"all rows are one history", isWarning: true));
        }

        return PassOver(tables, unique) ?? WarnOfSingleRows(first, unique[0]);
    }

    /// <summary>Whether a subject with one row would show no stay that ends, in a table that is not of a single moment.</summary>
    private static bool NeedsSeveralRows(ColumnFinder finder)
    {
        Layout[] layouts = finder.Options.Layout is Layout given ? [given] : LayoutRules.Fitting(finder);
        string[] times = [.. finder.Candidates(Role.Time).Take(1).SelectMany(finder.Header.Values)];
        return layouts switch
        {
            [Layout.Events] => times.Distinct().Count() != 1,
            [Layout.Sequence] => true,
            [Layout.Transitions] => times.Distinct().Count() > 1 && !Array.Exists(times, NumberText.LooksLikeNumber),
            [Layout.Stays] => finder.Options.Finish is null && !finder.Has(StayRoles.Of(finder).Next) && !SurvivalRoles.Apply(finder),
            _ => false,
        };
    }

    private static IdChoice? PassOver(ColumnFinder[] tables, Column[] unique)
    {
        ColumnFinder first = tables[0];
        Column[] rowKeys = first.Candidates(Role.RowKey);
        if (unique.Except(rowKeys).Any())
        {
            return null;
        }

        ColumnFinder rest = first.Without([.. rowKeys.Where(column => unique.Contains(column) || IsUnique(tables, column))]);
        if (rest.Candidates(Role.Id) is not [Column other] || IsUnique(tables, other) || !HasHistories(first, other))
        {
            return null;
        }

        bool isPlain = rest.Candidates(Role.Id, PlainTiersOfId).Length > 0;
        Note note = Passed(first, unique[0], $"{first.Header.Quoted(other)} was taken as the id", isWarning: !isPlain);
        return new IdChoice(first.Header.NameOf(other), note);
    }

    /// <summary>Whether some value of a column has rows in different states, and none has numeric times that run back and forth.</summary>
    private static bool HasHistories(ColumnFinder finder, Column id)
    {
        Column state = finder.Candidates(StayRoles.Of(finder).State).FirstOrDefault(Column.None);
        Column time = finder.Candidates(Role.Time).FirstOrDefault(Column.None);
        IGrouping<string, SampleRow>[] subjects = [.. finder.Header.Sample.GroupBy(row => row[id])];
        bool anyChanges = Array.Exists(subjects, rows => rows.DistinctBy(row => row[state]).Count() > 1);
        bool anyWanders = Array.Exists(subjects, rows => SurvivalSigns.RunBothWays(rows.Select(row => row[time])));
        return (anyChanges || finder.Header.Sample.Count >= Table.SampleRows / 2) && !anyWanders;
    }

    private static Note Passed(ColumnFinder finder, Column column, Message outcome, bool isWarning) =>
        new(
            NoteCode.ColumnChoice,
            $"{finder.Header.Quoted(column)} differs on every row, as a row number does, so {outcome}. {Option.Id} changes that.",
            isWarning
        );

    /// <summary>A table of stays may rightly have one for each subject, as where each row is a subscription.</summary>
    private static IdChoice WarnOfSingleRows(ColumnFinder finder, Column id)
    {
        if (finder.Has(Role.End) || finder.Has(Role.Duration))
        {
            return new IdChoice();
        }

        Message text =
            $"{finder.Header.Quoted(id)} differs on every row, so each subject has one row, and no stay is seen from start to end. "
            + $"If it numbers the rows, name the subjects' column with {Option.Id}, or give {Option.Id.Set("")} for one history. "
            + $"If a row is a time to an event, give {Option.Duration} and {Option.Event}.";
        return new IdChoice(Note: new Note(NoteCode.ColumnChoice, text, isWarning: true));
    }

    private static bool DiffersInSample(ColumnFinder finder, Column column)
    {
        string[] cells = [.. finder.Header.Values(column)];
        return cells.Length > 0 && cells.Distinct().Count() == cells.Length;
    }

    /// <summary>Whether no value comes twice. Whole numbers that only rise, or only fall, show that without being remembered.</summary>
    private static bool IsUnique(ColumnFinder[] tables, Column column)
    {
        var seen = new NamePool();
        long rows = 0;
        long previous = 0;
        bool rises = true;
        bool falls = true;
        foreach (RowReader row in tables.SelectMany(table => table.Header.Rows()))
        {
            bool isNumber = long.TryParse(row[column], CultureInfo.InvariantCulture, out long number);
            rises &= isNumber && (rows == 0 || number > previous);
            falls &= isNumber && (rows == 0 || number < previous);
            previous = number;
            bool mayRepeat = rows < MaxRememberedValues ? seen.Intern(row[column]) < rows : !rises && !falls;
            if (mayRepeat)
            {
                return false;
            }

            rows++;
        }

        return rows >= MinRows;
    }
}

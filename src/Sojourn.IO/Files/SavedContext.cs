using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Storage;
using Sojourn.Time;
using Sojourn.Wording;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>The "context" and the "series" of a model file: the options with which later rows are fitted.</summary>
internal static class SavedContext
{
    public static string WriteTerms(ContextTerms terms)
    {
        IEnumerable<ContextTerms> named = Enum.GetValues<ContextTerms>().Where(term => term != ContextTerms.None && terms.HasFlag(term));
        return List(named.Select(term => Of(EnumNames.Of(term))));
    }

    public static ContextTerms ReadTerms(JsonPlace list) =>
        list.Items.Aggregate(ContextTerms.None, (terms, item) => terms | item.Make(() => Choices.Parse<ContextTerms>(item.Text)));

    /// <summary>A row is its raw time, and then its values by name.</summary>
    public static string WriteRow(TimedValues row, TimeGrid grid)
    {
        IEnumerable<string> values = row.Values.Select(cell => $"{Of(cell.Key)}: {Of(EventProfiles.TextOf(cell.Value))}");
        return List([Of(grid.ToRaw(row.Time, Option.Series)), $"{{{string.Join(", ", values)}}}"]);
    }

    public static TimedValues ReadRow(JsonPlace row, bool isDated)
    {
        JsonPlace[] cells = row.Tuple(2);
        var time = new Moment(ModelFormat.ReadTime(cells[0]), isDated);
        return new TimedValues(time, cells[1].Members.ToDictionary(cell => cell.Key, cell => (object?)cell.Value.Text));
    }
}

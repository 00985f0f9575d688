using System.Collections.ObjectModel;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Writes the group and the covariates of events as a table's cells would give them.</summary>
/// <param name="columns">The names that every event must give.</param>
/// <param name="missing">The caller's spellings of a missing value, or null for the usual ones.</param>
internal sealed class EventProfiles(Profiles columns, IReadOnlyList<string>? missing)
{
    /// <summary>The events without a group make a group of this name.</summary>
    private const string MissingGroup = "(missing)";

    /// <summary>All 28 places that a decimal can have, without its trailing zeros.</summary>
    private const string DecimalFormat = "0.############################";

    private static readonly string[] UsualMissing = ["NA", "N/A", "NaN", "NaT", "null", "#N/A", "<NA>", @"\N"];

    /// <summary>The event's profile, in the form of <see cref="Profiles.Texts"/>.</summary>
    public string TextOf(StateEvent item)
    {
        var text = new StringBuilder();
        if (columns.By is not null)
        {
            text.Append(CellOf(item, columns.By) ?? MissingGroup);
        }

        foreach (string name in columns.Covariates)
        {
            text.Append(Profiles.Separator).Append(CellOf(item, name));
        }

        return text.ToString();
    }

    /// <summary>A warning where events have covariates and none is used, which is seldom what the caller meant.</summary>
    public Note? NoteOnUnused(StateEvent[] events)
    {
        if (columns.Any || Array.Find(events, item => item.Covariates?.Count > 0).Covariates is not { } unused)
        {
            return null;
        }

        return new Note(
            NoteCode.UnusedCovariates,
            $"The events' covariates are not used: {Words.List(unused.Keys)}. "
                + $"Name them in {Option.Covariates} or {Option.By} to fit with them.",
            isWarning: true
        );
    }

    /// <summary>As in a table's header, a name's case does not matter.</summary>
    private static object? ValueOf(StateEvent item, string name)
    {
        IReadOnlyDictionary<string, object?> values = item.Covariates ?? ReadOnlyDictionary<string, object?>.Empty;
        if (values.TryGetValue(name, out object? exact))
        {
            return exact;
        }

        foreach ((string key, object? value) in values)
        {
            if (key.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        throw new SojournException(
            ErrorCode.MissingColumn,
            $"the event has no value for {Words.Quote(name)}. Give every event each covariate, with null where it is missing."
        );
    }

    public static string TextOf(object? value) =>
        value switch
        {
            true or JsonElement { ValueKind: JsonValueKind.True } => "true",
            false or JsonElement { ValueKind: JsonValueKind.False } => "false",
            decimal number => number.ToString(DecimalFormat, CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <returns>Null where the value is missing.</returns>
    private string? CellOf(StateEvent item, string name)
    {
        string cell = TextOf(ValueOf(item, name)).Trim();
        bool isMissing = cell.Length == 0 || (missing ?? UsualMissing).Contains(cell, StringComparer.OrdinalIgnoreCase);
        return isMissing ? null : cell.Replace(Profiles.Separator, ' ');
    }
}

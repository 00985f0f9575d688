using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>The "rows" of a subject whose position is inferred from them. A missing value is null.</summary>
internal static class SavedRows
{
    public static string Write(Track rows) =>
        Object(
            ("times", Numbers(rows.Times)),
            ("values", Numbers(rows.Values)),
            ("profiles", rows.Profiles.Length == 0 ? null : List(rows.Profiles.Select(WriteChange)))
        );

    public static Track Read(JsonPlace place, string id, double weight)
    {
        place.Only("times", "values", "profiles");
        double[] times = [.. place["times"].Items.Select(time => ModelFormat.ReadTime(time))];
        if (times.Length == 0 || !times.SequenceEqual(times.Order()))
        {
            throw place.Error(ErrorCode.InvalidJson, $"there must be times, in rising order.");
        }

        return new Track(id, times, [.. place["values"].Items.Select(value => value.IsNull ? double.NaN : value.Number)])
        {
            Profiles = [.. place.Optional("profiles")?.Items.Select(ReadChange) ?? []],
            Weight = weight,
        };
    }

    /// <summary>The time, and then a list of the group and each covariate.</summary>
    private static string WriteChange(ProfileChange change) =>
        List([Of(change.Time), List(change.Text.Split(Profiles.Separator).Select(Of))]);

    private static ProfileChange ReadChange(JsonPlace row)
    {
        JsonPlace[] cells = row.Tuple(2);
        return new ProfileChange(
            ModelFormat.ReadTime(cells[0]),
            string.Join(Profiles.Separator, cells[1].Items.Select(value => value.Text))
        );
    }

    private static string Numbers(double[] values) =>
        $"[{string.Join(',', values.Select(value => double.IsNaN(value) ? Null : Of(value)))}]";
}

using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>The "rows" of a subject whose position is inferred from them. A missing value is null.</summary>
internal static class SavedRows
{
    public static string Write(Track rows) => Object(("times", Numbers(rows.Times)), ("values", Numbers(rows.Values)));

    public static Track Read(JsonPlace place, string id)
    {
        place.Only("times", "values");
        double[] times = [.. place["times"].Items.Select(time => ModelFormat.ReadTime(time))];
        if (times.Length == 0 || !times.SequenceEqual(times.Order()))
        {
            throw place.Error(ErrorCode.InvalidJson, $"there must be times, in rising order.");
        }

        return new Track(id, times, [.. place["values"].Items.Select(value => value.IsNull ? double.NaN : value.Number)]);
    }

    private static string Numbers(double[] values) =>
        $"[{string.Join(',', values.Select(value => double.IsNaN(value) ? Null : Of(value)))}]";
}

using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>
/// The "stays" and "readings" of a model with context, from which it is fitted again when it is continued. A stay is [subject, state,
/// entry, steps, next, profile, start, end, weight], with the states by number, and an entry of null where its start is unknown.
/// </summary>
internal static class SavedStays
{
    private const int Cells = 9;

    /// <summary>The tracked columns that a model keeps. They come before any that only a question asked for.</summary>
    public static string[] SavedColumns(HistoryOptions options) => Array.ConvertAll(options.TrackedColumns(), column => column.Name);

    public static string Write(TimedStay stay)
    {
        StayKey key = stay.Key;
        string entry = key.HasLength ? Of(key.Entry) : Null;
        string next = key.IsCensored ? Null : Of(key.Next);
        return $"[{Of(stay.Subject)},{Of(key.State)},{entry},{Of(stay.StepsSeen)},{next},{Of(key.Profile)},"
            + $"{Of(stay.Start)},{Of(stay.End)},{Of(stay.Weight)}]";
    }

    /// <summary>Every subject must have stays, in the order of the subjects.</summary>
    public static TimedStay[] Read(JsonPlace list, int subjects, int states, int profiles)
    {
        var stays = new List<TimedStay>();
        int subject = -1;
        foreach (JsonPlace row in list.Items)
        {
            JsonPlace[] cells = row.Tuple(Cells);
            subject = cells[0].Whole(Math.Max(0, subject), Math.Min(subject + 1, subjects - 1));
            int entry = cells[2].IsNull ? 0 : cells[2].Whole(0, Limits.MaxStaySteps);
            int steps = cells[3].Whole(entry, Limits.MaxStaySteps);
            int next = cells[4].IsNull ? StayKey.None : cells[4].Whole(0, states - 1);
            var key = new StayKey(
                cells[1].Whole(0, states - 1),
                entry,
                cells[2].IsNull ? StayKey.None : steps,
                next,
                cells[5].Whole(0, profiles - 1)
            );
            double start = ModelFormat.ReadTime(cells[6]);
            stays.Add(
                new TimedStay(subject, key, steps, start, ModelFormat.ReadTime(cells[7], start), cells[8].Within(0, Limits.MaxWeight))
            );
        }

        if (subject != subjects - 1)
        {
            throw list.Error(ErrorCode.InvalidJson, $"some subjects have no stays.");
        }

        return [.. stays];
    }

    /// <summary>A subject's readings, each as its time and then its values.</summary>
    public static string WriteReadings(Subject subject, int columns) =>
        List(subject.Readings.Select(reading => List([Of(reading.Time), .. reading.Values.Take(columns).Select(Of)])));

    public static Reading[] ReadReadings(JsonPlace list, int columns)
    {
        Reading ReadOne(JsonPlace row)
        {
            JsonPlace[] cells = row.Tuple(1 + columns);
            return new Reading(
                ModelFormat.ReadTime(cells[0]),
                Array.ConvertAll(cells[1..], cell => cell.Text.Replace(Profiles.Separator, ' '))
            );
        }

        return [.. list.Items.Select(ReadOne)];
    }
}

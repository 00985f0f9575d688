using Sojourn.Data;

namespace Sojourn.Ingestion;

/// <summary>Keeps each subject's changes in the tracked columns. A missing value leaves the one before it in force.</summary>
internal sealed class ReadingLog(Pass pass)
{
    // By subject: the rows whose values differ from those of the row before.
    private readonly List<List<(double Time, int Values)>?> changes = [];

    // By subject of a saved model: what that holds.
    private readonly Dictionary<int, Reading[]> saved = [];

    public string[] Columns { get; } = Array.ConvertAll(pass.Options.TrackedColumns(), column => column.Name);

    public void Add(int subject, double time, int values)
    {
        while (changes.Count <= subject)
        {
            changes.Add(null);
        }

        changes[subject] ??= [];
        List<(double Time, int Values)> own = changes[subject]!;
        if (own.Count == 0 || own[^1].Values != values)
        {
            own.Add((time, values));
        }
    }

    /// <summary>Takes up the readings of a saved subject, whose columns may be fewer than those of this pass.</summary>
    public void Resume(int subject, Reading[] readings, string[] savedColumns)
    {
        int[] places = Array.ConvertAll(Columns, name => Array.IndexOf(savedColumns, name));
        string[] Rearranged(string[] values) => Array.ConvertAll(places, place => place < 0 ? "" : values[place]);
        if (readings.Length > 0)
        {
            saved[subject] = Array.ConvertAll(readings, reading => reading with { Values = Rearranged(reading.Values) });
        }
    }

    /// <summary>A subject's readings, once all rows have been read. Of several at one time, the last stands.</summary>
    public Reading[] Of(int subject)
    {
        List<Reading> readings = [.. saved.GetValueOrDefault(subject, [])];
        foreach ((double time, int index) in changes.ElementAtOrDefault(subject) ?? [])
        {
            string[] values = pass.TrackedValues[index].Split(Profiles.Separator)[1..];
            if (readings is [.., Reading last])
            {
                CarryForward(last.Values, values);
                if (values.SequenceEqual(last.Values))
                {
                    continue;
                }

                if (time <= last.Time)
                {
                    readings[^1] = last with { Values = values };
                    continue;
                }
            }

            readings.Add(new Reading(time, values));
        }

        return [.. readings];
    }

    private static void CarryForward(string[] earlier, string[] values)
    {
        for (int column = 0; column < values.Length; column++)
        {
            if (values[column].Length == 0)
            {
                values[column] = earlier[column];
            }
        }
    }
}

using Sojourn.Data;
using Sojourn.Diagnostics;

namespace Sojourn.IO.Cells;

/// <summary>Rewrites the dates in the origin's column in ISO 8601, which is the one form that a model reads.</summary>
internal static class OriginCells
{
    /// <param name="data">Histories that have just been read, and that nothing else holds yet.</param>
    public static void Normalise(Histories data)
    {
        int column = Array.IndexOf(data.TrackedColumns, data.Options.Origin);
        if (column < 0 || !data.Grid.IsDated)
        {
            return;
        }

        string? format = (data.Options as ReadOptions)?.DateFormat;
        foreach (Subject subject in data.Subjects)
        {
            foreach (Reading reading in subject.Readings.Where(reading => reading.Values[column].Length > 0))
            {
                string text = reading.Values[column];
                bool isAge = Duration.ParseOrNull(text) is { Unit: not TimeUnit.None };
                reading.Values[column] = isAge ? text : InIsoForm(text, format, subject);
            }
        }
    }

    private static string InIsoForm(string text, string? format, Subject subject)
    {
        try
        {
            return TimeFormat.ParseMoment(text, format).ToExactString();
        }
        catch (SojournException error)
        {
            throw new SojournException(error.Kind, $"{Option.Origin} {error.Template}").At(InputPlace.OfSubject(subject.Id ?? ""));
        }
    }
}

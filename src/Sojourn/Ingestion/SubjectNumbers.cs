using System.Globalization;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>The ids of subjects that were numbered by their rows. Where such histories are merged, the numbers run on.</summary>
internal static class SubjectNumbers
{
    public static bool AreInAll(IReadOnlyList<Histories> earlier) => earlier.All(histories => histories.Options.HasNumberedSubjects);

    /// <summary>The highest number that a subject has once the histories are merged, or 0.</summary>
    public static long Last(IReadOnlyList<Histories> earlier) => AreInAll(earlier) ? earlier.Sum(LastIn) : earlier.Max(LastIn);

    public static long LastIn(Histories histories)
    {
        IEnumerable<string?> seen = histories.Subjects.Select(subject => subject.Id);
        IEnumerable<string?> neverSeen = histories.NeverSeen.Select(subject => subject.Id);
        return seen.Concat(neverSeen).Max(NumberIn) ?? 0;
    }

    public static string Shifted(string id, long offset) =>
        offset > 0 && NumberIn(id) is long number ? Words.Number(number + offset) : id;

    private static long? NumberIn(string? id) =>
        uint.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out uint number) ? number : null;
}

namespace Sojourn.Data;

/// <summary>A weighted number of like stays.</summary>
internal readonly record struct Tally(StayKey Key, double Count)
{
    /// <summary>Adds up like stays, drops those of no weight, and sorts by key.</summary>
    public static Tally[] Sum(IEnumerable<Tally> tallies)
    {
        var indexOf = new Dictionary<StayKey, int>();
        var sums = new List<Tally>();
        foreach (Tally tally in tallies)
        {
            if (indexOf.TryGetValue(tally.Key, out int index))
            {
                sums[index] = tally with { Count = sums[index].Count + tally.Count };
            }
            else if (tally.Count > 0)
            {
                indexOf.Add(tally.Key, sums.Count);
                sums.Add(tally);
            }
        }

        sums.Sort((first, second) => first.Key.CompareTo(second.Key));
        return [.. sums];
    }
}

namespace Sojourn.Data;

/// <summary>What like stays have in common, with states as indices.</summary>
/// <param name="State">The state visited.</param>
/// <param name="Entry">The age in steps when first seen.</param>
/// <param name="Steps">The length, or <see cref="None"/> where the start is unknown.</param>
/// <param name="Next">The state that followed, or <see cref="None"/> for an open stay.</param>
/// <param name="Profile">Its group and covariates, as an index into <see cref="Profiles"/>.</param>
internal readonly record struct StayKey(int State, int Entry, int Steps, int Next, int Profile = 0) : IComparable<StayKey>
{
    public const int None = -1;

    public bool IsCensored => Next == None;

    public bool HasLength => Steps != None;

    public StayKey Renumber(int[] states) => this with { State = states[State], Next = IsCensored ? None : states[Next] };

    /// <summary>Unknown lengths and open stays sort last.</summary>
    public int CompareTo(StayKey other) =>
        State != other.State ? State.CompareTo(other.State)
        : Entry != other.Entry ? Entry.CompareTo(other.Entry)
        : Steps != other.Steps ? ((uint)Steps).CompareTo((uint)other.Steps)
        : Next != other.Next ? ((uint)Next).CompareTo((uint)other.Next)
        : Profile.CompareTo(other.Profile);

    public bool Equals(StayKey other) =>
        ((State ^ other.State) | (Entry ^ other.Entry) | (Steps ^ other.Steps) | (Next ^ other.Next) | (Profile ^ other.Profile)) == 0;

    public override int GetHashCode() => (((((((Profile * 65599) + State) * 1021) + Next) * 8191) + Entry) * 1048573) + Steps;
}

/// <summary>A weighted number of like stays.</summary>
internal readonly record struct Tally(StayKey Key, double Count)
{
    /// <summary>Adds up like stays, drops those of no weight, and sorts.</summary>
    public static Tally[] Sum(IEnumerable<Tally> tallies)
    {
        var index = new Dictionary<StayKey, int>();
        var sums = new List<Tally>();
        foreach (Tally tally in tallies)
        {
            if (index.TryGetValue(tally.Key, out int at))
            {
                sums[at] = tally with { Count = sums[at].Count + tally.Count };
            }
            else if (tally.Count > 0)
            {
                index.Add(tally.Key, sums.Count);
                sums.Add(tally);
            }
        }

        sums.Sort((a, b) => a.Key.CompareTo(b.Key));
        return [.. sums];
    }
}

/// <summary>One stay of one subject, with its raw times.</summary>
internal readonly record struct TimedStay(int Subject, StayKey Key, int StepsSeen, double Start, double End, double Weight);

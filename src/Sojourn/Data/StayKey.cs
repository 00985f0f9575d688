namespace Sojourn.Data;

/// <summary>What like stays have in common, with states as indices.</summary>
/// <param name="State">The state visited.</param>
/// <param name="Entry">The age in steps when first seen.</param>
/// <param name="Steps">The length, or <see cref="None"/> where the start is unknown.</param>
/// <param name="Next">The state that followed, or <see cref="None"/> for a censored stay.</param>
/// <param name="Profile">Its group and covariates, as an index into <see cref="Profiles"/>.</param>
internal readonly record struct StayKey(int State, int Entry, int Steps, int Next, int Profile = 0) : IComparable<StayKey>
{
    public const int None = -1;

    public bool IsCensored => Next == None;

    public bool HasLength => Steps != None;

    /// <summary>The same key with other indices for the states.</summary>
    /// <param name="states">The new index of each state, by its old one.</param>
    public StayKey Renumber(int[] states) => this with { State = states[State], Next = IsCensored ? None : states[Next] };

    /// <summary>Orders by each field in turn. Unknown lengths and censored stays sort last.</summary>
    public int CompareTo(StayKey other)
    {
        if (State != other.State)
        {
            return State.CompareTo(other.State);
        }

        if (Entry != other.Entry)
        {
            return Entry.CompareTo(other.Entry);
        }

        if (Steps != other.Steps)
        {
            return CompareWithNoneLast(Steps, other.Steps);
        }

        if (Next != other.Next)
        {
            return CompareWithNoneLast(Next, other.Next);
        }

        return Profile.CompareTo(other.Profile);
    }

    // Reading looks up a key for every stay, so these two are written out, and neither has a branch.
    public bool Equals(StayKey other) =>
        ((State ^ other.State) | (Entry ^ other.Entry) | (Steps ^ other.Steps) | (Next ^ other.Next) | (Profile ^ other.Profile)) == 0;

    public override int GetHashCode()
    {
        // The multipliers are primes.
        int hash = (Profile * 65_599) + State;
        hash = (hash * 1021) + Next;
        hash = (hash * 8191) + Entry;
        return (hash * 1_048_573) + Steps;
    }

    /// <summary>Without its sign, <see cref="None"/> is the largest number.</summary>
    private static int CompareWithNoneLast(int first, int second) => ((uint)first).CompareTo((uint)second);
}

using Sojourn.Data;

namespace Sojourn.Models.Urns;

/// <summary>The stay of a new subject that has been seen to outlast an age, which is evidence like any other censored stay.</summary>
internal static class OpenStay
{
    /// <summary>One state's stays and this one. It is given the state 0, for a risk table does not read the states of its stays.</summary>
    public static Tally[] AddTo(IReadOnlyList<Tally> stays, int age)
    {
        var key = new StayKey(State: 0, Entry: 0, Steps: age, Next: StayKey.None);
        return [.. stays, new Tally(key, Count: 1)];
    }
}

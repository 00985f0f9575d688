namespace Sojourn.Data;

/// <summary>Some of the subjects at the start of a forecast.</summary>
/// <param name="State">Where they are.</param>
/// <param name="Age">The steps that their stay has outlasted; with an unknown start, the least that it can have.</param>
/// <param name="UnknownStart">Whether the age is only that bound.</param>
/// <param name="Weight">Their share or number.</param>
/// <param name="Delay">How many steps before time 0 they were last seen.</param>
/// <param name="EveryStep">Whether they are arrivals, as many of which are expected at each step after time 0.</param>
internal readonly record struct Position(int State, int Age, bool UnknownStart, double Weight = 1, int Delay = 0, bool EveryStep = false)
{
    public bool IsFresh => Age == 0 && !UnknownStart;
}

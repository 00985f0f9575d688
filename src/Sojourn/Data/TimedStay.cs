namespace Sojourn.Data;

/// <summary>One stay, with its raw times.</summary>
/// <param name="Subject">The index of its subject, or <see cref="NoSubject"/>.</param>
/// <param name="Key">What it has in common with like stays.</param>
/// <param name="StepsSeen">Its length in steps. With an unknown start, the length of the part that was seen.</param>
/// <param name="Start">When it began or, if that is unknown, was first seen.</param>
/// <param name="End">When it ended or, if it is censored, was last seen.</param>
/// <param name="Weight">The number of like stays for which it stands, before any half-life.</param>
internal readonly record struct TimedStay(int Subject, StayKey Key, int StepsSeen, double Start, double End, double Weight)
{
    /// <summary>The subject of a stay that was given on its own, outside any history.</summary>
    public const int NoSubject = -1;

    public bool HasSubject => Subject != NoSubject;
}

namespace Sojourn.Time;

/// <summary>What a reading of the clock means in UTC.</summary>
/// <param name="Local">The reading, as seconds since 1970 began on the same clock.</param>
/// <param name="First">When the clock first showed it. If it never did, when it would have, had it not been put forward.</param>
/// <param name="Second">When the clock showed it again after it was put back; otherwise the same as <paramref name="First"/>.</param>
/// <param name="IsSkipped">Whether the clock never showed it.</param>
internal readonly record struct LocalTime(double Local, double First, double Second, bool IsSkipped = false)
{
    public bool IsRepeated => Second > First;
}

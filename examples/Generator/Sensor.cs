namespace Generator;

/// <summary>A pump whose state is not logged. A sensor reads its vibration each day, and misses a few readings.</summary>
internal static class Sensor
{
    private const int Days = 1500;
    private const double MissedShare = 0.02;

    public static IEnumerable<string> Log(Random random)
    {
        yield return "day,vibration";
        foreach ((int day, string state) in Pumps.DailyStates(random).Take(Days).Index())
        {
            double vibration = state switch
            {
                "running" => 2.5 + (0.5 * random.Normal()),
                "degraded" => 4 + (0.8 * random.Normal()),
                _ => 0.6 + (0.2 * random.Normal()),
            };
            double? reading = random.Chance(MissedShare) ? null : vibration;
            yield return FormattableString.Invariant($"{day},{reading:F2}");
        }
    }
}

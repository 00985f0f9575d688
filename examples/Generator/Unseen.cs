namespace Generator;

/// <summary>Pumps whose states are not logged: one is watched by a sensor, and others are inspected now and then.</summary>
internal static class Unseen
{
    public static IEnumerable<string> Sensor(Random random) =>
        Days(random)
            .Take(1500)
            .Select(
                (state, day) =>
                {
                    double vibration = state switch
                    {
                        "running" => 2.5 + (0.5 * random.Normal()),
                        "degraded" => 4 + (0.8 * random.Normal()),
                        _ => 0.6 + (0.2 * random.Normal()),
                    };
                    return FormattableString.Invariant($"{day},{(random.NextDouble() < 0.02 ? null : (double?)vibration):F2}");
                }
            )
            .Prepend("day,vibration");

    public static IEnumerable<string> Inspections(Random random) =>
        Enumerable
            .Range(1, 60)
            .SelectMany(pump =>
            {
                string[] states = [.. Days(random).Take(365)];
                int day = 0;
                return Enumerable
                    .Range(0, 365)
                    .Select(visit => day += visit == 0 ? 0 : random.Next(4, 15))
                    .TakeWhile(time => time < 365)
                    .Select(time => $"P{pump:00},{time},{states[time]}");
            })
            .Prepend("id,day,state");

    private static IEnumerable<string> Days(Random random)
    {
        for (string state = "running"; ;)
        {
            (double days, string next) = Pumps.Stay(random, state, wear: 1);
            for (int day = 0; day < days; day++)
            {
                yield return state;
            }

            state = next;
        }
    }
}

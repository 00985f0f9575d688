namespace Generator;

/// <summary>Pumps that wear, are serviced within days or else fail, and are repaired.</summary>
internal static class Pumps
{
    private const int Count = 30,
        Days = 730;

    public static IEnumerable<string> Log(Random random)
    {
        yield return "id,time,state";
        for (int pump = 1; pump <= Count; pump++)
        {
            string state = "running";
            for (int day = 0; ;)
            {
                yield return $"P{pump:00},{day},{state}";
                (double length, string next) = Stay(random, state, wear: 1);
                if ((day += (int)Math.Ceiling(length)) >= Days)
                {
                    yield return $"P{pump:00},{Days},{state}";
                    break;
                }

                state = next;
            }
        }
    }

    /// <summary>The days that a stay lasts, and where it leads. Wear above 1 shortens the time that a pump runs well.</summary>
    public static (double Days, string Next) Stay(Random random, string state, double wear) =>
        state switch
        {
            "running" => (random.Weibull(70 / wear, 1.8), random.NextDouble() < 0.9 ? "degraded" : "stopped"),
            "degraded" => (random.LogNormal(8, 0.9), random.Weibull(20, 2.5)) is var (service, failure) && service < failure
                ? (service, "running")
                : (failure, "stopped"),
            _ => (random.NextDouble() < 0.7 ? random.LogNormal(2, 0.4) : random.LogNormal(12, 0.2), "running"),
        };
}

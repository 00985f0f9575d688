namespace Generator;

/// <summary>Pumps that wear, are serviced within days or else fail, and are repaired.</summary>
internal static class Pumps
{
    private const int Count = 30;
    private const int DaysObserved = 730;

    public static IEnumerable<string> Log(Random random)
    {
        yield return "id,time,state";
        for (int pump = 1; pump <= Count; pump++)
        {
            foreach ((int day, string state) in History(random, DaysObserved, wear: 1))
            {
                yield return $"P{pump:00},{day},{state}";
            }
        }
    }

    /// <summary>A new pump's changes of state, and then its state on the last day.</summary>
    public static IEnumerable<(int Day, string State)> History(Random random, int lastDay, double wear)
    {
        string state = "running";
        int day = 0;
        while (true)
        {
            yield return (day, state);
            Stay stay = DrawStay(random, state, wear);
            day += stay.WholeLength;
            if (day >= lastDay)
            {
                yield return (lastDay, state);
                yield break;
            }

            state = stay.Next;
        }
    }

    /// <summary>A new pump's state on each day, without end.</summary>
    public static IEnumerable<string> DailyStates(Random random)
    {
        string state = "running";
        while (true)
        {
            Stay stay = DrawStay(random, state, wear: 1);
            for (int day = 0; day < stay.WholeLength; day++)
            {
                yield return state;
            }

            state = stay.Next;
        }
    }

    /// <summary>A stay in days. Wear above 1 shortens the time that a pump runs well.</summary>
    private static Stay DrawStay(Random random, string state, double wear)
    {
        if (state == "running")
        {
            double days = random.Weibull(scale: 70 / wear, shape: 1.8);
            return new Stay(days, random.Chance(0.9) ? "degraded" : "stopped");
        }

        if (state == "degraded")
        {
            var service = new Stay(random.LogNormal(median: 8, spread: 0.9), "running");
            var failure = new Stay(random.Weibull(scale: 20, shape: 2.5), "stopped");
            return Stay.Earliest(service, failure);
        }

        bool isQuickRepair = random.Chance(0.7);
        double repairDays = isQuickRepair ? random.LogNormal(median: 2, spread: 0.4) : random.LogNormal(median: 12, spread: 0.2);
        return new Stay(repairDays, "running");
    }
}

namespace Generator;

/// <summary>A help desk's log of status changes, exported at the start of 1 April. Urgent tickets move faster.</summary>
internal static class Tickets
{
    private const int FirstNumber = 1001;

    /// <summary>A customer who has not replied within a week is given up on.</summary>
    private const double MaxWaitingHours = 7 * 24;

    private static readonly DateTime FirstDay = new(2025, 2, 1);
    private static readonly DateTime Exported = new(2025, 4, 1);

    public static IEnumerable<string> Log(Random random)
    {
        var rows = new List<(DateTime Time, string Text)>();
        int number = FirstNumber;
        DateTime opened = NextArrival(random, FirstDay);
        while (opened < Exported)
        {
            bool isUrgent = random.Chance(0.25);
            string priority = isUrgent ? "urgent" : "normal";
            foreach ((DateTime time, string state) in History(random, opened, timeFactor: isUrgent ? 0.4 : 1))
            {
                rows.Add((time, FormattableString.Invariant($"T{number},{time:yyyy-MM-dd HH:mm},{state},{priority}")));
            }

            number++;
            opened = NextArrival(random, opened);
        }

        return rows.OrderBy(row => row.Time).Select(row => row.Text).Prepend("ticket,changed_at,status,priority");
    }

    /// <summary>Tickets arrive as a Poisson process, three hours apart on average.</summary>
    private static DateTime NextArrival(Random random, DateTime after) => after.AddHours(random.Weibull(scale: 3, shape: 1));

    /// <summary>A ticket's changes of status before the export. The factor multiplies the time that the help desk takes.</summary>
    private static IEnumerable<(DateTime Time, string State)> History(Random random, DateTime opened, double timeFactor)
    {
        string state = "new";
        DateTime time = opened;
        while (time < Exported)
        {
            yield return (time, state);
            if (state is "solved" or "abandoned")
            {
                yield break;
            }

            Stay stay = DrawStay(random, state, timeFactor);
            time = time.AddHours(stay.Length);
            state = stay.Next;
        }
    }

    /// <summary>A stay in hours.</summary>
    private static Stay DrawStay(Random random, string state, double timeFactor)
    {
        if (state == "new")
        {
            return new Stay(timeFactor * random.LogNormal(median: 8, spread: 0.7), "working");
        }

        if (state == "working")
        {
            double hours = timeFactor * random.LogNormal(median: 24, spread: 0.9);
            return new Stay(hours, random.Chance(0.4) ? "waiting" : "solved");
        }

        var reply = new Stay(random.LogNormal(median: 50, spread: 1.3), "working");
        return Stay.Earliest(new Stay(MaxWaitingHours, "abandoned"), reply);
    }
}

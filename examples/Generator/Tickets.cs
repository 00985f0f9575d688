namespace Generator;

/// <summary>A help desk's log of status changes, exported at the start of 1 April. Urgent tickets move faster.</summary>
internal static class Tickets
{
    private static readonly DateTime First = new(2025, 2, 1),
        Exported = new(2025, 4, 1);

    public static IEnumerable<string> Log(Random random)
    {
        var rows = new List<(DateTime Time, string Text)>();
        int ticket = 1000;
        for (DateTime opened = First; (opened = opened.AddHours(random.Weibull(3, 1))) < Exported;)
        {
            (string priority, double pace) = random.NextDouble() < 0.25 ? ("urgent", 0.4) : ("normal", 1);
            (string state, DateTime time) = ("new", opened);
            for (ticket++; time < Exported;)
            {
                rows.Add((time, FormattableString.Invariant($"T{ticket},{time:yyyy-MM-dd HH:mm},{state},{priority}")));
                (double hours, state) = state switch
                {
                    "new" => (pace * random.LogNormal(8, 0.7), "working"),
                    "working" => (pace * random.LogNormal(24, 0.9), random.NextDouble() < 0.4 ? "waiting" : "solved"),

                    // A customer who has not replied within a week is given up on.
                    "waiting" => random.LogNormal(50, 1.3) is < 168 and double reply ? (reply, "working") : (168, "abandoned"),
                    _ => (1e4, state),
                };
                time = time.AddHours(hours);
            }
        }

        return rows.OrderBy(row => row.Time).Select(row => row.Text).Prepend("ticket,changed_at,status,priority");
    }
}

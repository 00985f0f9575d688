namespace Generator;

/// <summary>A status log of pumps at four sites, as a maintenance system exports it. The sites wear their pumps differently.</summary>
internal static class Fleet
{
    private static readonly DateOnly First = new(2024, 1, 1),
        Exported = new(2025, 12, 31);
    private static readonly (string Name, int Pumps, double Wear)[] Sites =
    [
        ("Harbour", 26, 1.15),
        ("Hillside", 20, 0.9),
        ("Quarry", 3, 1.4),
        ("Riverside", 11, 1),
    ];

    public static IEnumerable<string> Log(Random random)
    {
        var rows = new List<string>();
        foreach ((string site, int pumps, double wear) in Sites)
        {
            for (int pump = 1; pump <= pumps; pump++)
            {
                (string id, string state) = ($"{site[..3].ToUpperInvariant()}-{pump:00}", "running");
                for (DateOnly day = First.AddDays(random.Next(120)); ;)
                {
                    rows.Add($"{day:O},{id},{site},{state}");
                    (double days, string next) = Pumps.Stay(random, state, wear);
                    if ((day = day.AddDays((int)Math.Ceiling(days))) >= Exported)
                    {
                        rows.Add($"{Exported:O},{id},{site},{state}");
                        break;
                    }

                    state = next;
                }
            }
        }

        return rows.Order(StringComparer.Ordinal).Prepend("date,pump_id,site,status");
    }
}

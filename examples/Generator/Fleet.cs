namespace Generator;

/// <summary>A status log of pumps at four sites, as a maintenance system exports it. The sites wear their pumps differently.</summary>
internal static class Fleet
{
    /// <summary>Pumps are installed over this many days.</summary>
    private const int InstallationDays = 120;

    private static readonly DateOnly FirstDay = new(2024, 1, 1);
    private static readonly DateOnly Exported = new(2025, 12, 31);

    private static readonly Site[] Sites =
    [
        new("Harbour", Pumps: 26, Wear: 1.15),
        new("Hillside", Pumps: 20, Wear: 0.9),
        new("Quarry", Pumps: 3, Wear: 1.4),
        new("Riverside", Pumps: 11, Wear: 1),
    ];

    public static IEnumerable<string> Log(Random random)
    {
        var rows = new List<string>();
        foreach (Site site in Sites)
        {
            for (int pump = 1; pump <= site.Pumps; pump++)
            {
                string id = $"{site.Name[..3].ToUpperInvariant()}-{pump:00}";
                DateOnly installed = FirstDay.AddDays(random.Next(InstallationDays));
                int daysObserved = Exported.DayNumber - installed.DayNumber;
                foreach ((int day, string state) in Pumps.History(random, daysObserved, site.Wear))
                {
                    rows.Add($"{installed.AddDays(day):O},{id},{site.Name},{state}");
                }
            }
        }

        // Each row begins with its date, so sorting the text puts the log in order of time.
        return rows.Order(StringComparer.Ordinal).Prepend("date,pump_id,site,status");
    }

    private sealed record Site(string Name, int Pumps, double Wear);
}

namespace Generator;

/// <summary>
/// Five years of 80 compressors, which wear out. Each is overhauled after about a year's running, and no work ends at a weekend.
/// </summary>
internal static class Compressors
{
    private const int Machines = 80;
    private const int Days = 1826;

    private static readonly DateOnly First = new(2021, 1, 1);

    public static IEnumerable<string> Log(Random random) =>
        ["asset,date,status", .. Enumerable.Range(1, Machines).SelectMany(number => Machine($"C-{number:D2}", random))];

    private static IEnumerable<string> Machine(string id, Random random)
    {
        string state = "running";
        int day = random.Next(365);
        while (day < Days)
        {
            yield return $"{id},{First.AddDays(day):O},{state}";
            Stay stay = state switch
            {
                "running" => Stay.Earliest(new Stay(random.Weibull(330, 3), "failed"), new Stay(350 + random.Next(30), "overhaul")),
                "failed" => new Stay(random.LogNormal(6, 0.5), "running"),
                _ => new Stay(random.LogNormal(1.5, 0.3), "running"),
            };
            day += stay.WholeLength;
            while (stay.Next != "failed" && First.AddDays(day).IsWeekend())
            {
                day++;
            }

            state = stay.Next;
        }
    }
}

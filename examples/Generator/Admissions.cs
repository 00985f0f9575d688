namespace Generator;

/// <summary>Half a year of a hospital's moves. Fewer patients come at weekends, far fewer go home, and winter is drawing in.</summary>
internal static class Admissions
{
    private const int Days = 180;

    private static readonly DateOnly First = new(2025, 6, 2);

    public static IEnumerable<string> Log(Random random)
    {
        List<string> lines = ["encounter,date,status,age"];
        int number = 0;
        for (int day = 0; day < Days; day++)
        {
            double rate = (First.AddDays(day).IsWeekend() ? 7 : 13) * Math.Exp(0.25 * day / Days);
            for (int count = random.Poisson(rate); count > 0; count--)
            {
                number++;
                lines.AddRange(Patient($"E{number:D4}", day, random));
            }
        }

        return lines;
    }

    private static IEnumerable<string> Patient(string id, int admitted, Random random)
    {
        int age = (int)Math.Clamp(66 + (14 * random.Normal()), 18, 99);
        double frailty = (age - 66) / 14.0;
        string state = random.Chance(0.12) ? "intensive" : "ward";
        int entered = admitted;
        yield return $"{id},{First.AddDays(admitted):O},{state},{age}";
        for (int day = admitted + 1; day < Days && state is ("ward" or "intensive"); day++)
        {
            double readiness = 0.34 * (1 - Math.Exp(-(day - entered) / 3.0)) * (First.AddDays(day).IsWeekend() ? 0.25 : 1);
            string? next = state == "ward"
                ? random.Exit(("home", readiness * Math.Exp(-0.3 * frailty)), ("intensive", 0.012))
                : random.Exit(("ward", 0.24), ("died", 0.03 * Math.Exp(0.5 * frailty)));
            if (next is not null)
            {
                state = next;
                entered = day;
                yield return $"{id},{First.AddDays(day):O},{state},{age}";
            }
        }
    }
}

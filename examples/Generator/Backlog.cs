namespace Generator;

/// <summary>Twenty weeks of an issue tracker's changes. Nobody works at weekends, and reviews are slow.</summary>
internal static class Backlog
{
    private const int Days = 137;

    private static readonly DateOnly First = new(2025, 2, 3);

    public static IEnumerable<string> Log(Random random)
    {
        List<string> lines = ["Issue key,Updated,Status,Priority,Due"];
        int number = 0;
        for (int day = 0; day < Days; day++)
        {
            for (int count = random.Poisson(First.AddDays(day).IsWeekend() ? 1 : 7); count > 0; count--)
            {
                number++;
                lines.AddRange(Ticket($"SUP-{number}", day, random));
            }
        }

        return lines;
    }

    private static IEnumerable<string> Ticket(string id, int opened, Random random)
    {
        bool isUrgent = random.Chance(0.25);
        double pace = isUrgent ? 1.7 : 1;
        string state = "Open";
        int entered = opened;
        string priority = isUrgent ? "High" : "Normal";
        DateOnly due = First.AddDays(opened + (isUrgent ? 21 : 35));
        string RowAt(int day) => $"{id},{First.AddDays(day):O},{state},{priority},{due:O}";

        yield return RowAt(opened);
        for (int day = opened + 1; day < Days && state != "Done"; day++)
        {
            double effort = First.AddDays(day).IsWeekend() ? 0 : pace;
            double readiness = 1 - Math.Exp(-(day - entered) / 4.0);
            string? next = state switch
            {
                "Open" => random.Exit(("In progress", 0.35 * effort)),
                "In progress" => random.Exit(("Review", 0.45 * readiness * effort)),
                _ => random.Exit(("Done", 0.25 * readiness * readiness * effort), ("In progress", 0.03 * readiness * effort)),
            };
            if (next is not null)
            {
                state = next;
                entered = day;
                yield return RowAt(day);
            }
        }
    }
}

namespace Generator;

/// <summary>Panel data: pumps whose states are seen only at inspections, 4 to 14 days apart.</summary>
internal static class Inspections
{
    private const int Count = 60;
    private const int Days = 365;

    public static IEnumerable<string> Log(Random random)
    {
        yield return "id,day,state";
        for (int pump = 1; pump <= Count; pump++)
        {
            string[] states = [.. Pumps.DailyStates(random).Take(Days)];
            for (int day = 0; day < Days; day += random.Next(4, 15))
            {
                yield return $"P{pump:00},{day},{states[day]}";
            }
        }
    }
}

using System.Globalization;

namespace Sojourn.Tests;

/// <summary>Simulates a log of subjects that come in each day, and leave with an intensity that a test chooses.</summary>
internal static class DailyLog
{
    public const int Days = 140;

    /// <summary>Day 0 is a Monday, and so the last day is one too.</summary>
    public static string DateOf(int day) => new DateOnly(2025, 1, 6).AddDays(day).ToString("O", CultureInfo.InvariantCulture);

    /// <summary>The rows, with the columns id, date, state, x and treated. A subject is treated from an age of its own on.</summary>
    /// <param name="intensity">The intensity of leaving, from the day, the age, the covariate and whether the subject is treated.</param>
    /// <param name="perDay">The subjects that come in each day.</param>
    public static List<string> Rows(Func<int, int, double, bool, double> intensity, int perDay = 10)
    {
        var random = new Random(1);
        List<(int Day, string Row)> rows = [];
        for (int subject = 0; subject < Days * perDay; subject++)
        {
            int first = subject / perDay;
            double x = Math.Round((4 * random.NextDouble()) - 2, 2);
            int treatedAt = random.Next(1, 12);
            void Add(int day, string state) =>
                rows.Add((day, FormattableString.Invariant($"s{subject},{DateOf(day)},{state},{x},{(day - first >= treatedAt ? 1 : 0)}")));

            Add(first, "in");
            for (int day = first + 1; day <= Days; day++)
            {
                bool leaves = random.NextDouble() > Math.Exp(-intensity(day, day - first, x, day - first > treatedAt));
                if (leaves || day == Days || day - first == treatedAt)
                {
                    Add(day, leaves ? "out" : "in");
                }

                if (leaves)
                {
                    break;
                }
            }
        }

        return [.. rows.OrderBy(row => row.Day).Select(row => row.Row)];
    }

    public static string Write(Scratch scratch, string name, IEnumerable<string> rows) =>
        scratch.Write(name, "id,date,state,x,treated\n" + string.Join('\n', rows) + "\n");
}

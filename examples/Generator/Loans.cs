namespace Generator;

/// <summary>Six years of a book of loans through an economic cycle: each change of status, and every open loan in the last month.</summary>
internal static class Loans
{
    private const int LastMonth = 71;
    private const int LoansPerMonth = 45;

    private static readonly DateOnly First = new(2020, 1, 1);

    public static IEnumerable<string> Log(Random random)
    {
        List<string> lines = ["loan_id,month,status,score,balance"];
        for (int number = 0; number < LoansPerMonth * (LastMonth + 1); number++)
        {
            lines.AddRange(Loan($"L{number + 1:D4}", number / LoansPerMonth, random));
        }

        return lines;
    }

    public static IEnumerable<string> Economy() =>
        ["month,unemployment", .. Enumerable.Range(0, LastMonth + 1).Select(month => Row(month, Unemployment(month)))];

    /// <summary>Unemployment climbs to 8% within half a year, and stays there.</summary>
    public static IEnumerable<string> Recession() =>
        ["month,unemployment", Row(LastMonth + 1, 6), Row(LastMonth + 3, 7), Row(LastMonth + 6, 8)];

    private static double Unemployment(int month) => Math.Round(6.2 + (2 * Math.Sin(month / 7.1)), 1);

    private static string Row(int month, double value) => FormattableString.Invariant($"{First.AddMonths(month):O},{value:F1}");

    private static IEnumerable<string> Loan(string id, int opened, Random random)
    {
        double quality = random.Normal();
        int score = (int)(680 + (50 * quality));
        double balance = random.LogNormal(12_000, 0.6);
        string state = "current";
        string RowAt(int month) => $"{id},{First.AddMonths(month):O},{state},{score},{(int)balance}";

        yield return RowAt(opened);
        for (int month = opened + 1; month <= LastMonth && state is ("current" or "late"); month++)
        {
            double stress = 0.2 * (Unemployment(month) - 6);
            balance *= state == "current" ? 0.988 : 1;
            string? next =
                state == "current"
                    ? random.Exit(("late", 0.018 * Math.Exp(stress - (0.6 * quality))), ("repaid", 0.014))
                    : random.Exit(("current", 0.4 * Math.Exp(-stress / 2)), ("default", 0.14 * Math.Exp(stress / 2)));
            state = next ?? state;
            if (next is not null || month == LastMonth)
            {
                yield return RowAt(month);
            }
        }
    }
}

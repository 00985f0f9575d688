using System.Globalization;
using MathNet.Numerics.Distributions;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>
/// The loss distribution of a large book of loans, beside the census of release 1.0. Times are medians of processor time.
/// </summary>
internal static class BookBench
{
    private const int OpenLoans = 100_000;
    private const int Months = 36;
    private const int Rounds = 3;

    public static void Loss()
    {
        if (FormerRelease.Folder() is not string release)
        {
            return;
        }

        string table = Path.Combine(Folder, "book.csv");
        File.WriteAllLines(table, Lines());
        (string present, string former) = FormerRelease.BuildBoth("Book", release);
        double[] SecondsOf(string program) =>
            Array.ConvertAll(Run(program, [table]).Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        (double[] Own, double[] Old)[] runs = [.. Enumerable.Range(0, Rounds).Select(_ => (SecondsOf(present), SecondsOf(former)))];

        Compare("The loss on 100,000 open loans with five covariates, beside the census of 1.0", seconds => seconds[1], "≥ 10×");
        Compare("The same with reading and fitting", seconds => seconds.Sum(), "");

        void Compare(string work, Func<double[], double> part, string target)
        {
            double own = Median(runs.Select(run => part(run.Own)));
            double old = Median(runs.Select(run => part(run.Old)));
            Report(work, Against(own, old), $"{old / own:F1}× faster", target);
        }
    }

    private static List<string> Lines()
    {
        var random = new Random(1);
        List<string> lines = ["id,time,state,x1,x2,x3,x4,x5,balance"];
        int open = 0;
        for (int loan = 0; open < OpenLoans; loan++)
        {
            if (AddLoan(loan, lines, random) is "current" or "late")
            {
                open++;
            }
        }

        return lines;
    }

    /// <summary>Adds a loan's changes and its last month, and returns its last state.</summary>
    private static string AddLoan(int loan, List<string> lines, Random random)
    {
        double[] x = [.. Enumerable.Range(0, 5).Select(_ => Math.Round(Normal.Sample(random, 0, 1), 2))];
        string values = $"{string.Join(',', x)},{10_000 * LogNormal.Sample(random, 0, 0.8):F0}";
        double late = 0.02 * Math.Exp((0.5 * x[0]) + (0.3 * x[1]) - (0.2 * x[2]));
        double repaid = 0.004 * Math.Exp(0.2 * x[4]);
        double defaults = 0.1 * Math.Exp((0.3 * x[0]) + (0.2 * x[3]));

        string state = "current";
        int month = random.Next(Months);
        lines.Add($"{loan},{month},{state},{values}");
        while (month < Months && state is ("current" or "late"))
        {
            month++;
            double uniform = random.NextDouble();
            string next = state switch
            {
                "current" when uniform < late => "late",
                "current" when uniform < late + repaid => "repaid",
                "late" when uniform < defaults => "default",
                "late" when uniform < defaults + 0.4 => "current",
                _ => state,
            };
            if (next != state || month == Months)
            {
                lines.Add($"{loan},{month},{next},{values}");
            }

            state = next;
        }

        return state;
    }
}

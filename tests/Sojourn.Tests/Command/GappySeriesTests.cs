using System.Text;
using MathNet.Numerics.Distributions;

namespace Sojourn.Tests;

/// <summary>
/// Four machines are measured monthly, with some rows and some values missing. Each changes between two states every 14 months.
/// Expected: the generator's own states and parameters.
/// </summary>
public sealed class GappySeriesTests : IDisposable
{
    private const int Machines = 4;
    private const int Months = 150;
    private const int Steps = Machines * Months;

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("normal", "x,y", "2", "mean of y", 5.0, 0.4)]
    [InlineData("poisson", "count", "2", "rate of count", 9.0, 0.8)]
    [InlineData("categorical", "seen", "low", "seen=low", 0.9, 0.06)]
    public void Each_emission_recovers_its_states_from_dated_gappy_series(
        string emission,
        string columns,
        string secondState,
        string parameter,
        double truth,
        double tolerance
    )
    {
        string file = scratch.Write("series.csv", GenerateSeries());
        string[] model = [file, "--observe", columns, "--emission", emission, "--hidden", "2", "--sweeps", "300"];

        Row[] steps = [.. Tool.Csv(["decode", .. model]).Where(row => row["state"] == secondState)];
        List<Row> emissions = Tool.Csv(["show", .. model, "--table", "emissions"]);

        // The steps come machine by machine. The last machine's second month has no row, but it is still a step.
        Assert.Equal(Steps, steps.Length);
        Assert.Equal("2000-02-01", steps[(3 * Months) + 1]["time"]);
        Assert.InRange(CountCorrect(steps, secondState), 570, Steps);
        Row estimate = emissions.Single(row => row["state"] == secondState && row["parameter"] == parameter);
        Models.Near(truth, estimate.Number("mean"), tolerance);
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>0 or 1. The machines change at different times.</summary>
    private static int StateAt(int machine, int month) => (month + (5 * machine)) / 14 % 2;

    private static int CountCorrect(Row[] steps, string secondState)
    {
        bool IsCorrect(int step)
        {
            int decoded = steps[step]["likeliest"] == secondState ? 1 : 0;
            return decoded == StateAt(machine: step / Months, month: step % Months);
        }

        return Enumerable.Range(0, steps.Length).Count(IsCorrect);
    }

    private static string GenerateSeries()
    {
        var random = new Random(1);
        var table = new StringBuilder("id,date,x,y,count,seen");
        for (int row = 0; row < Steps; row++)
        {
            // The last rows are all kept, so that every series runs to the last month.
            bool isLeftOut = row % 31 == 7 && row <= 590;
            if (!isLeftOut)
            {
                table.Append('\n').Append(GenerateRow(machine: row % Machines, month: row / Machines, random));
            }
        }

        return table.ToString();
    }

    private static string GenerateRow(int machine, int month, Random random)
    {
        string SometimesMissing(object value) => random.NextDouble() < 0.05 ? "NA" : FormattableString.Invariant($"{value}");

        int state = StateAt(machine, month);
        string x = SometimesMissing(Normal.Sample(random, 2 * state, 1));
        string y = SometimesMissing(Normal.Sample(random, 5 * state, 2));
        string count = SometimesMissing(Poisson.Sample(random, 2 + (7 * state)));
        bool isReadCorrectly = random.NextDouble() < 0.9;
        int stateSeen = isReadCorrectly ? state : 1 - state;
        string seen = SometimesMissing(stateSeen == 1 ? "low" : "high");
        return $"m{machine},{new DateOnly(2000, 1, 1).AddMonths(month):O},{x},{y},{count},{seen}";
    }
}

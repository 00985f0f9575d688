using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>Repairs whose hazards depend only on the state and the time in it: a true semi-Markov process, on dated data.</summary>
internal sealed class Workshop : Operation
{
    private static readonly DateOnly First = new(2025, 1, 6);

    public override string Name => "Repairs finished within ten days";

    public override int Now => 200;

    public override int Horizon => 10;

    public override string[] Counted => ["done"];

    public override Duration Step => new(1, TimeUnit.Day);

    public override Moment TimeOf(int step) => First.AddDays(step);

    /// <summary>The exact probability of being done within so many steps, by recursion over the next step.</summary>
    public static double ChanceDone(string state, int age, int steps)
    {
        if (state == "done" || steps == 0)
        {
            return state == "done" ? 1 : 0;
        }

        (string Next, double Intensity)[] exits = ExitsAt(state, age + 1);
        double total = exits.Sum(exit => exit.Intensity);
        double afterExit = exits.Sum(exit => exit.Intensity / total * ChanceDone(exit.Next, 0, steps - 1));
        double stays = Math.Exp(-total);
        return (stays * ChanceDone(state, age + 1, steps - 1)) + ((1 - stays) * afterExit);
    }

    protected override bool IsOpen(string state) => state != "done";

    protected override IEnumerable<Unit> Arrivals(int step, Random random) =>
        [.. Enumerable.Range(0, Poisson.Sample(random, 3)).Select(_ => new Unit(0) { State = "queued" })];

    protected override (string Next, double Intensity)[] Exits(Unit unit, int step, Economy economy) =>
        ExitsAt(unit.State, step - unit.Entered);

    /// <summary>The hazard falls in the queue, rises at the bench, and has a hump while parts are awaited.</summary>
    private static (string Next, double Intensity)[] ExitsAt(string state, int age) =>
        state switch
        {
            "queued" => [("bench", 0.3 / Math.Sqrt(age))],
            "bench" => [("done", 0.03 * age), ("parts", 0.08)],
            _ => [("bench", 0.02 + (0.3 * Math.Exp(-(age - 7.0) * (age - 7.0) / 8)))],
        };
}

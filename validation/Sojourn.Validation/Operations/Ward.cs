using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>A ward that discharges few patients at weekends. The total is those gone home from Friday to Sunday.</summary>
internal sealed class Ward : Operation
{
    private static readonly DateOnly Monday = new(2025, 1, 6);

    public override string Name => "Discharges over a weekend";

    /// <summary>A Friday, after 26 weeks.</summary>
    public override int Now => (26 * 7) + 4;

    public override int Horizon => 2;

    public override string[] Counted => ["home"];

    public override Duration Step => new(1, TimeUnit.Day);

    public override string[] Covariates => ["frail"];

    public override Moment TimeOf(int step) => Monday.AddDays(step);

    protected override bool IsOpen(string state) => state is "ward" or "intensive";

    protected override IEnumerable<Unit> Arrivals(int step, Random random)
    {
        int patients = Poisson.Sample(random, step % 7 < 5 ? 22 : 11);
        Unit Patient() => new(Math.Round(Normal.Sample(random, 0, 1), 1)) { State = random.NextDouble() < 0.15 ? "intensive" : "ward" };
        return [.. Enumerable.Range(0, patients).Select(_ => Patient())];
    }

    protected override (string Next, double Intensity)[] Exits(Unit unit, int step, Economy economy)
    {
        if (unit.State == "intensive")
        {
            return [("ward", 0.25), ("dead", 0.02 * Math.Exp(0.5 * unit.Risk))];
        }

        double ofDay = step % 7 < 5 ? 1 : 0.2;
        double readiness = 0.3 * (1 - Math.Exp(-(step - unit.Entered) / 3.0));
        return [("home", readiness * ofDay * Math.Exp(-0.3 * unit.Risk)), ("intensive", 0.01)];
    }
}

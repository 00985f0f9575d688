using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>A book of loans over six years, by month. The total is the defaults of the next year.</summary>
/// <param name="hasShocks">Whether unseen shocks hit all loans together. Otherwise unemployment does, and then rises to 8%.</param>
internal sealed class LoanBook(bool hasShocks) : Operation
{
    private const double Stressed = 8;

    private static readonly DateOnly January = new(2019, 1, 1);

    public override string Name => hasShocks ? "Defaults under common shocks" : "Defaults if unemployment rises to 8%";

    public override int Now => 72;

    public override int Horizon => 12;

    public override string[] Counted => ["default"];

    public override Duration Step => new(1, TimeUnit.Month);

    public override string[] Covariates => ["score"];

    public override IReadOnlyList<TimedValues> Series => hasShocks ? [] : [.. Enumerable.Range(0, Now + 1).Select(UnemploymentAt)];

    public override IReadOnlyList<TimedValues> Scenario => hasShocks ? [] : [UnemploymentAt(Now + 1)];

    public override Moment TimeOf(int step) => January.AddMonths(step);

    protected override bool IsOpen(string state) => state is "current" or "late";

    protected override IEnumerable<Unit> Arrivals(int step, Random random) =>
        [.. Enumerable.Range(0, 60).Select(_ => new Unit(Math.Round(Normal.Sample(random, 0, 1), 1)) { State = "current" })];

    /// <summary>A shock fades by a fifth each month.</summary>
    protected override void Advance(Economy economy, Random random) =>
        economy.Shock = hasShocks ? (0.8 * economy.Shock) + Normal.Sample(random, 0, 0.15) : 0;

    protected override (string Next, double Intensity)[] Exits(Unit unit, int step, Economy economy)
    {
        double stress = hasShocks ? economy.Shock : 0.2 * (Unemployment(step) - 6);
        if (unit.State == "current")
        {
            return [("late", 0.03 * Math.Exp(stress - (0.5 * unit.Risk))), ("repaid", 0.015)];
        }

        return [("current", 0.4 * Math.Exp(-stress / 2)), ("default", 0.15 * Math.Exp(stress / 2))];
    }

    private double Unemployment(int step) => step > Now ? Stressed : Math.Round(6 + (2 * Math.Sin(step / 7.0)), 1);

    private TimedValues UnemploymentAt(int step) =>
        new(TimeOf(step), new Dictionary<string, object?> { ["unemployment"] = Unemployment(step) });
}

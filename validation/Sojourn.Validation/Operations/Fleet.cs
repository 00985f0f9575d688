using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>Machines that fail more often as they age, each at a pace of its own. The total is their failures in a quarter.</summary>
internal sealed class Fleet : Operation
{
    public override string Name => "Machine failures next quarter, with wear";

    public override int Now => 156;

    public override int Horizon => 13;

    public override string[] Counted => ["down"];

    public override Duration Step => 1;

    public override Moment TimeOf(int step) => step;

    protected override bool IsOpen(string state) => true;

    /// <summary>The machines are installed over the first year.</summary>
    protected override IEnumerable<Unit> Arrivals(int step, Random random) =>
        [.. Enumerable.Range(0, step < 50 ? 4 : 0).Select(_ => new Unit(Gamma.Sample(random, 8, 8)) { State = "up" })];

    protected override (string Next, double Intensity)[] Exits(Unit unit, int step, Economy economy) =>
        unit.State == "down" ? [("up", 1.2)] : [("down", 0.015 * unit.Risk * Math.Exp((step - unit.Born) / 90.0))];
}

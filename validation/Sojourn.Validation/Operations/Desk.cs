using MathNet.Numerics.Distributions;

namespace Sojourn.Validation;

/// <summary>
/// A desk that works from nine to five on weekdays. The total is the tickets finished from Friday evening to Sunday evening.
/// </summary>
internal sealed class Desk : Operation
{
    private static readonly DateTime Monday = new(2025, 1, 6, 0, 0, 0, DateTimeKind.Utc);

    public override string Name => "Tickets finished within 48 hours of Friday evening";

    /// <summary>Six in the evening on the Friday of the eighth week.</summary>
    public override int Now => (((7 * 7) + 4) * 24) + 18;

    public override int Horizon => 48;

    public override string[] Counted => ["done"];

    public override Duration Step => new(1, TimeUnit.Hour);

    public override Moment TimeOf(int step) => Monday.AddHours(step);

    protected override bool IsOpen(string state) => state != "done";

    protected override IEnumerable<Unit> Arrivals(int step, Random random) =>
        [.. Enumerable.Range(0, Poisson.Sample(random, IsWorking(step) ? 2 : 0.2)).Select(_ => new Unit(0) { State = "new" })];

    protected override (string Next, double Intensity)[] Exits(Unit unit, int step, Economy economy)
    {
        double staff = IsWorking(step) ? 1 : 0;
        return unit.State == "new" ? [("open", 0.3 * staff)] : [("done", 0.08 * staff)];
    }

    private static bool IsWorking(int step) => step / 24 % 7 < 5 && step % 24 is > 9 and <= 17;
}

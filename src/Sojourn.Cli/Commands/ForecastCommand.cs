using static Sojourn.Cli.Cell;

namespace Sojourn.Cli;

internal sealed class ForecastCommand : SojournCommand
{
    private readonly StartFlags start = new();

    public override string Example => "sojourn forecast examples/pumps.csv --from degraded --elapsed 9 --horizon 30";

    public override IEnumerable<FlagGroup> Flags => [new("The question", [.. start.Flags, Horizon]), Output.Group, Draws.Group, .. Model.Groups];

    public override void Run(Call call)
    {
        (Start? from, Duration? horizon, DrawOptions options, Action<Sheet> write) = (start.Start(call), call.Length(Horizon), Draws.Options(call), Output.Writer(call));
        write(Sheet.Of(
            "time,state,mean,lower,upper,mcse",
            Model.Load(call).Forecast(from, horizon, options, call.Cancellation),
            row => [row.Time, row.State, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper), Error(row.Mcse)]));
    }
}

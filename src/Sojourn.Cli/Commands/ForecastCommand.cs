using static Sojourn.Cli.Cell;

namespace Sojourn.Cli;

internal sealed class ForecastCommand : SojournCommand
{
    private readonly StartFlags start = new();
    private readonly Flag method = new("--method", "draws|paths", "Solve each posterior draw (the default), or count reinforced paths as the paper does, without bands.");
    private readonly Flag paths = new("--paths", "N", "How many paths --method paths counts. Default 100000.");

    private enum Method
    {
        Draws,
        Paths,
    }

    public override string Example => "sojourn forecast examples/pumps.csv --from degraded --elapsed 9 --horizon 30";

    public override IEnumerable<FlagGroup> Flags => [new("The question", [.. start.Flags, Horizon]), Output.Group, Draws.Group, new("The method", method, paths), .. Model.Groups];

    public override void Run(Call call)
    {
        (Start? from, Duration? horizon, DrawOptions options, Action<Sheet> write) = (start.Start(call), call.Length(Horizon), Draws.Options(call), Output.Writer(call));
        const string Columns = "time,state,mean,lower,upper,mcse";
        if (call.Choice<Method>(method) == Method.Paths)
        {
            int count = call.Whole(paths, 1, int.MaxValue) ?? (call.Has(Draws.Count) ? options.Draws : 100_000);
            write(Sheet.Of(
                Columns,
                Model.Load(call).ForecastByPaths(from, horizon, count, options, call.Cancellation),
                row => [row.Time, row.State, Probability(row.Mean), default, default, Error(row.Mcse)]));
            return;
        }

        call.Forbid(paths, "applies only to --method paths.");
        write(Sheet.Of(
            Columns,
            Model.Load(call).Forecast(from, horizon, options, call.Cancellation),
            row => [row.Time, row.State, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper), Error(row.Mcse)]));
    }
}

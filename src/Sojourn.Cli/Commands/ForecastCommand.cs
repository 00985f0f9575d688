using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.Reporting;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class ForecastCommand() : QuestionCommand(hasChart: true)
{
    private const string Keys = "time,state",
        Figures = "mean,lower,upper,mcse";

    private readonly Flag method = new(
        "--method",
        "draws|paths",
        "Solve each posterior draw (the default), or count reinforced paths as the paper does, without bands."
    );
    private readonly Flag paths = new("--paths", "N", "How many paths --method paths counts. Default 100000.");
    private readonly Flag observations = new(
        "--observations",
        null,
        "With hidden states, forecast the next observations in place of the states."
    );

    private enum Method
    {
        Draws,
        Paths,
    }

    public override string Example => "sojourn forecast examples/pumps.csv --from degraded --elapsed 9 --horizon 30";

    protected override Flag[] Own => [Horizon];

    protected override Flag[] Rare => [observations, method, paths];

    public override void Run(Call call)
    {
        if (call.Choice<Method>(method) == Method.Paths)
        {
            call.Forbid(Draws.Raw, "needs draws, and --method paths takes none. 'sojourn simulate' gives the paths themselves.");
            call.Forbid(observations, "needs draws, and --method paths takes none.");
            call.Forbid(Versus, "needs draws, and --method paths takes none.");
            int count = call.Whole(paths, 1, int.MaxValue) ?? call.Whole(Draws.Count, 2, Limits.MaxDraws) ?? 100_000;
            Ask(
                call,
                new Form<PathShareRow>(Keys, Figures, row =>
                    [row.Time, row.State, Probability(row.Mean), default, default, Error(row.Mcse)]
                ),
                (model, start, horizon, options) => model.ForecastByPaths(start, horizon, count, options, call.Cancellation)
            );
            return;
        }

        call.Forbid(paths, "applies only to --method paths.");
        if (call.Has(observations))
        {
            Ask(
                call,
                new Form<ObservationRow>("time,column", "mean,lower,upper", row =>
                    [row.Time, row.Column, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper)]
                ),
                (model, start, horizon, options) => model.Observations(start, horizon, options, call.Cancellation)
            );
            return;
        }

        Ask(
            call,
            new Form<ForecastRow>(Keys, Figures, row =>
                [row.Time, row.State, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper), Error(row.Mcse)]
            )
            {
                Chart = Charts.Of,
            },
            (model, start, horizon, options) => model.Forecast(start, horizon, options, call.Cancellation)
        );
    }
}

using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Reporting.Figures;
using static Sojourn.Cli.Output.Cell;

namespace Sojourn.Cli.Commands;

internal sealed class ForecastCommand() : QuestionCommand(hasChart: true)
{
    private const int DefaultPaths = 100_000;

    // Both methods give the same columns, although paths leave the band empty.
    private const string Keys = "time,state";
    private const string Figures = "mean,lower,upper,mcse";

    private readonly Flag method = Flag.Value(
        "--method",
        "draws|paths",
        "Solve each posterior draw (the default), or count reinforced paths as the paper does, without bands."
    );
    private readonly Flag paths = Flag.Value("--paths", "N", $"How many paths --method paths counts. Default {DefaultPaths}.");
    private readonly Flag observations = Flag.Switch(
        "--observations",
        "With hidden states, forecast the next observations in place of the states."
    );

    private enum Method
    {
        Draws,
        Paths,
    }

    public override string Example => "sojourn forecast examples/pumps.csv --from degraded --elapsed 9 --horizon 30";

    protected override Flag[] OwnFlags => [Horizon];

    protected override Flag[] RareFlags => [observations, method, paths];

    public override void Run(Call call)
    {
        if (call.Choice<Method>(method) == Method.Paths)
        {
            CountPaths(call);
            return;
        }

        call.Forbid(paths, "applies only to --method paths.");
        if (call.Has(observations))
        {
            ForecastObservations(call);
        }
        else
        {
            ForecastStates(call);
        }
    }

    private static Cell[] CellsOf(ForecastRow row) =>
        [row.Time, row.State, Probability(row.Mean), Probability(row.Lower), Probability(row.Upper), StandardError(row.Mcse)];

    private static Cell[] CellsOf(ObservationRow row) => [row.Time, row.Column, Amount(row.Mean), Amount(row.Lower), Amount(row.Upper)];

    private static Cell[] CellsOf(PathShareRow row) => [row.Time, row.State, Probability(row.Mean), Empty, Empty, StandardError(row.Mcse)];

    private void ForecastStates(Call call)
    {
        var format = new AnswerFormat<ForecastRow>(Keys, Figures, CellsOf) { ChartsOf = AnswerCharts.Forecast, TimeOf = row => row.Time };
        Ask(call, format, (model, start, horizon, options) => model.Forecast(start, horizon, options, call.Cancellation));
    }

    private void ForecastObservations(Call call)
    {
        var format = new AnswerFormat<ObservationRow>("time,column", "mean,lower,upper", CellsOf) { TimeOf = row => row.Time };
        Ask(call, format, (model, start, horizon, options) => model.Observations(start, horizon, options, call.Cancellation));
    }

    private void CountPaths(Call call)
    {
        const string NeedsDraws = "needs draws, and --method paths takes none.";
        call.Forbid(Draws.Raw, $"{NeedsDraws} 'sojourn simulate' gives the paths themselves.");
        call.Forbid(observations, NeedsDraws);
        call.Forbid(Versus, NeedsDraws);

        int count = call.WholeNumber(paths, 1, int.MaxValue) ?? Draws.ReadCount(call) ?? DefaultPaths;
        var format = new AnswerFormat<PathShareRow>(Keys, Figures, CellsOf) { TimeOf = row => row.Time };
        Ask(call, format, (model, start, horizon, options) => model.ForecastByPaths(start, horizon, count, options, call.Cancellation));
    }
}

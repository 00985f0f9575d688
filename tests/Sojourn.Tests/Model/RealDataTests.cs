using Sojourn.IO;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Public data sets, against R's survival package and the prototype's figures.</summary>
public class RealDataTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("icu", "unventilated", "ventilated")]
    [InlineData("liver", "low", "normal")]
    public void A_vanishing_prior_gives_Rs_Kaplan_Meier_estimate(string name, string first, string second)
    {
        using var scratch = new Scratch();
        var rows = Tool.Csv(
                "show",
                Files.Shared($"data/{name}-events.csv"),
                "--table",
                "holding",
                "--step",
                "1",
                "--draws",
                "2",
                "--prior",
                VanishingPrior(scratch, first, second)
            )
            .ToDictionary(row => (row["state"], row["time"]));
        Assert.All(Files.Read(Files.Shared($"expected/{name}-kaplan-meier.csv")), expected =>
        {
            Row row = rows[(expected["state"], expected["time"])];
            Assert.Equal((expected["at_risk"], expected["ended"]), (row["at_risk"], row["ended"]));
            Near(expected.Number("survival"), row.Number("survival"), 1e-8);
        });
    }

    [Theory]
    [InlineData("icu", ExitModel.Independent, 3.555)]
    [InlineData("liver", ExitModel.Independent, 6.52)]
    [InlineData("careers", ExitModel.Independent, 3.41)]
    [InlineData("icu", null, 3.545)]
    [InlineData("liver", null, 6.48)]
    [InlineData("careers", null, 3.33)]
    public void Held_out_loss_meets_its_target(string name, ExitModel? exits, double target)
    {
        double loss = HeldOutLoss(name, (training, moves) =>
        {
            SemiMarkovModel model = Fit(training, new FitOptions { Allow = moves, Exits = exits });
            var laws = model
                .States.Zip(model.Model.Kernel)
                .ToDictionary(
                    state => state.First,
                    state => (state.Second.Exits, Law: state.Second.Predictive(name == "liver" ? 4500 : 200))
                );
            return (state, step, next) =>
                next is null
                    ? laws[state].Law.Survive[step]
                    : laws[state].Law.Exit[Array.FindIndex(laws[state].Exits, exit => model.States[exit] == next)][step];
        });
        output.WriteLine($"{name}, {exits}: {loss:F4}");
        Assert.InRange(loss, target - 0.1, target);
    }

    [Theory]
    [InlineData("icu", 3.564)]
    [InlineData("liver", 6.585)]
    [InlineData("careers", 3.848)]
    public void The_method_of_scoring_gives_the_prototypes_figure_for_a_Markov_chain(string name, double expected) =>
        Near(expected, HeldOutLoss(name, (training, moves) =>
            {
                var exposure = training
                    .GroupBy(stay => stay.State)
                    .ToDictionary(
                        state => state.Key,
                        state => (Steps: state.Sum(stay => stay.Steps), Ended: state.Count(stay => stay.Next is not null))
                    );
                var counts = moves.ToDictionary(move => move, move => 1.0 + training.Count(stay => (stay.State, stay.Next) == move));
                return (state, _, next) =>
                    (double)exposure[state].Ended / exposure[state].Steps is var p && next is null
                        ? 1 - p
                        : p * counts[(state, next)] / counts.Where(move => move.Key.From == state).Sum(move => move.Value);
            }), 0.001);

    internal static string VanishingPrior(Scratch scratch, params string[] states) =>
        scratch.Write(
            "prior.json",
            $"{{\"states\": {{{string.Join(',', states.Select(state => $"\"{state}\": {{\"holding\": {{\"family\": \"geometric\", \"p\": 0.01}}, \"precision\": 1e-9}}"))}}}}}"
        );

    /// <summary>Nats per stay, with subject k in fold k mod 5. The fit gives the chance, at a step, of a move or (for null) of going on.</summary>
    private static double HeldOutLoss(string name, Func<Stay[], (string From, string To)[], Func<string, int, string, double>> fit)
    {
        Stay[][] subjects = [.. StaysOf(name).GroupBy(stay => stay.Subject).Select(subject => subject.ToArray())];
        (string, string)[] moves =
        [
            .. subjects.SelectMany(stays => stays).Where(stay => stay.Next is not null).Select(stay => (stay.State, stay.Next)).Distinct(),
        ];
        var losses = new List<double>();
        for (int fold = 0; fold < 5; fold++)
        {
            var chance = fit([.. subjects.Where((_, k) => k % 5 != fold).SelectMany(stays => stays)], moves);
            losses.AddRange(
                subjects
                    .Where((_, k) => k % 5 == fold)
                    .SelectMany(stays => stays)
                    .Where(stay => moves.Any(move => move.Item1 == stay.State))
                    .Select(stay =>
                        -Enumerable
                            .Range(1, stay.Steps)
                            .Sum(step => Math.Log(chance(stay.State, step, step == stay.Steps ? stay.Next : null)))
                    )
            );
        }

        return losses.Average();
    }

    private static IEnumerable<Stay> StaysOf(string name) =>
        name != "careers"
            ? HistoryReader.FromFile(Files.Shared($"data/{name}-events.csv"), new ReadOptions { Step = 1 }).Stays
            : Histories
                .FromEvents(
                    File.ReadLines(Files.Shared("data/careers-wide.csv"))
                        .Skip(1)
                        .Select(line => line.Split(','))
                        .SelectMany(cells => cells.Skip(3).Select((state, month) => new StateEvent(cells[0], month, state)))
                )
                .Stays;
}

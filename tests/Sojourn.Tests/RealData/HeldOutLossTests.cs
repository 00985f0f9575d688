using Sojourn.Hazards;
using Sojourn.IO;
using static Sojourn.Tests.Models;
using Transition = (string From, string To);

namespace Sojourn.Tests;

/// <summary>
/// The held-out loss on public data sets, scored without the library's own check. The figures of the simpler models are the
/// prototype's, and docs/validation.md gives the losses that Sojourn reaches.
/// </summary>
public class HeldOutLossTests(ITestOutputHelper output)
{
    private const int Folds = 5;

    /// <summary>The probability that a stay that has reached a step ends there in the next state or, for null, survives it.</summary>
    private delegate double StepProbability(string state, int step, string next);

    [Theory]
    [InlineData("icu", ExitModel.Independent, 3.555)]
    [InlineData("liver", ExitModel.Independent, 6.52)]
    [InlineData("careers", ExitModel.Independent, 3.41)]
    [InlineData("icu", null, 3.545)]
    [InlineData("liver", null, 6.48)]
    [InlineData("careers", null, 3.33)]
    public void Held_out_loss_meets_its_target(string name, ExitModel? exits, double target)
    {
        // The tables of hazards must cover the longest stay.
        int maxSteps = name == "liver" ? 4500 : 200;

        double loss = HeldOutLoss(name, (training, transitions) => FitSojourn(training, transitions, exits, maxSteps));

        output.WriteLine($"{name}, {exits}: {loss:F4}");
        Assert.InRange(loss, target - 0.1, target);
    }

    [Theory]
    [InlineData("icu", 3.564)]
    [InlineData("liver", 6.585)]
    [InlineData("careers", 3.848)]
    public void The_method_of_scoring_gives_the_prototypes_figure_for_a_Markov_chain(string name, double expected) =>
        Near(expected, HeldOutLoss(name, FitMarkovChain), 0.001);

    [Fact]
    public void The_check_command_gives_the_prototypes_figures_for_the_simpler_models()
    {
        List<Row> scores = Tool.Csv("check", Files.Shared("data/icu-events.csv"));

        var losses = scores.Where(row => row["metric"] == "loss").ToDictionary(row => row["model"], row => row.Number("value"));
        Near(3.564, losses["markov"], 0.002);
        Near(3.550, losses["weibull"], 0.002);
    }

    private static StepProbability FitSojourn(Stay[] training, Transition[] transitions, ExitModel? exits, int maxSteps)
    {
        SemiMarkovModel model = Fit(training, new FitOptions { Allow = transitions, Exits = exits });
        var survive = new Dictionary<string, double[]>();
        var hazards = new Dictionary<Transition, double[]>();
        foreach ((string state, StateHazards fitted) in model.States.Zip(model.Model.Kernel))
        {
            PredictiveHazards predictive = fitted.Predictive(maxSteps);
            survive[state] = predictive.Survive;
            foreach ((int next, double[] byStep) in fitted.Exits.Zip(predictive.Exit))
            {
                hazards[(state, model.States[next])] = byStep;
            }
        }

        return (state, step, next) => next is null ? survive[state][step] : hazards[(state, next)][step];
    }

    /// <summary>Each state's hazard is its ended stays over its steps. The exits share it by their counts, each with one added.</summary>
    private static StepProbability FitMarkovChain(Stay[] training, Transition[] transitions)
    {
        static double HazardOf(IEnumerable<Stay> stays) =>
            (double)stays.Count(stay => stay.Next is not null) / stays.Sum(stay => stay.Steps);
        double CountOf(Transition transition) => 1 + training.Count(stay => (stay.State, stay.Next) == transition);

        Dictionary<string, double> hazards = training.GroupBy(stay => stay.State).ToDictionary(stays => stays.Key, HazardOf);
        Dictionary<Transition, double> counts = transitions.ToDictionary(transition => transition, CountOf);
        return (state, _, next) =>
        {
            if (next is null)
            {
                return 1 - hazards[state];
            }

            double total = transitions.Where(transition => transition.From == state).Sum(transition => counts[transition]);
            return hazards[state] * counts[(state, next)] / total;
        };
    }

    /// <summary>Nats per stay, with subject k in fold k mod 5. Every fit is told the transitions of the whole data set.</summary>
    private static double HeldOutLoss(string name, Func<Stay[], Transition[], StepProbability> fit)
    {
        IGrouping<string, Stay>[] subjects = [.. StaysOf(name).GroupBy(stay => stay.Subject)];
        Stay[] StaysOfFolds(Func<int, bool> isWanted) => [.. subjects.Where((_, k) => isWanted(k % Folds)).SelectMany(stays => stays)];

        IEnumerable<Stay> ended = subjects.SelectMany(stays => stays).Where(stay => stay.Next is not null);
        Transition[] transitions = [.. ended.Select(stay => (stay.State, stay.Next)).Distinct()];
        HashSet<string> canBeLeft = [.. transitions.Select(transition => transition.From)];

        var losses = new List<double>();
        foreach (int heldOut in Enumerable.Range(0, Folds))
        {
            StepProbability probability = fit(StaysOfFolds(fold => fold != heldOut), transitions);
            IEnumerable<Stay> scored = StaysOfFolds(fold => fold == heldOut).Where(stay => canBeLeft.Contains(stay.State));
            losses.AddRange(scored.Select(stay => Loss(stay, probability)));
        }

        return losses.Average();
    }

    private static double Loss(Stay stay, StepProbability probability)
    {
        double loss = 0;
        for (int step = 1; step <= stay.Steps; step++)
        {
            string next = step == stay.Steps ? stay.Next : null;
            loss -= Math.Log(probability(stay.State, step, next));
        }

        return loss;
    }

    private static IEnumerable<Stay> StaysOf(string name)
    {
        if (name != "careers")
        {
            return HistoryReader.FromFile(Files.Shared($"data/{name}-events.csv"), new ReadOptions { Step = 1 }).Stays;
        }

        // A row holds the id, two other columns, and then the state in each month.
        IEnumerable<string[]> rows = File.ReadLines(Files.Shared("data/careers-wide.csv")).Skip(1).Select(line => line.Split(','));
        static IEnumerable<StateEvent> EventsOf(string[] row) => row[3..].Select((state, month) => new StateEvent(row[0], month, state));
        return Histories.FromEvents(rows.SelectMany(EventsOf)).Stays;
    }
}

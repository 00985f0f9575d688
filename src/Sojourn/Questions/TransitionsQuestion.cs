using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;

namespace Sojourn.Questions;

/// <summary>Where a single stay in each state leads in the end: the embedded Markov chain.</summary>
internal static class TransitionsQuestion
{
    // The draws for a mean that depends on the hyper-parameters. Each draw of a population costs many times more.
    private const int DrawsOfOneKernel = 512;
    private const int DrawsOfPopulation = 128;

    public static Answer<TransitionRow> Answer(Model model, DrawOptions options, CancellationToken cancellation)
    {
        var rows = new AnswerBuilder<TransitionRow>();
        foreach ((int state, StateHazards hazards) in model.Kernel.Index())
        {
            Estimate[] bands = DrawEngine.Run(new NewStay(model, state, StayMeasure.Eventual), options, cancellation);
            double[] counts = new RiskTable(model.StaysIn(state), hazards.Exits).Transitions;
            double[]? exactMeans = hazards.HasExactExitProbabilities ? ExitProbabilities(model, state) : null;
            foreach ((int exit, int next) in hazards.Exits.Index())
            {
                Estimate estimate = exactMeans is null ? bands[exit] : bands[exit].WithExactMean(exactMeans[exit]);
                rows.Add(estimate, e => new TransitionRow(model.States[state], model.States[next], counts[exit], e.Mean, e.Lower, e.Upper));
            }
        }

        return rows.Build([]);
    }

    /// <summary>The posterior means, from each urn's mean. They are exact unless hyper-parameters must be drawn.</summary>
    public static double[] ExitProbabilities(Model model, int state)
    {
        var options = new DrawOptions { Draws = model.Population.Length > 1 ? DrawsOfPopulation : DrawsOfOneKernel, Threads = 1 };
        var eventual = new NewStay(model, state, StayMeasure.Eventual);
        Estimate[] estimates = DrawEngine.Run(eventual, options, CancellationToken.None, atMeans: true);
        return Array.ConvertAll(estimates, estimate => estimate.Mean);
    }
}

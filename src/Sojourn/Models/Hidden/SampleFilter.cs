using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>Filters series under one sample of a fitted model, with one draw of the hazards. It serves one thread at a time.</summary>
internal sealed class SampleFilter
{
    /// <summary>The emission of a regime that has not begun is averaged over so many draws from its prior.</summary>
    private const int DrawsOfNextRegime = 24;

    /// <summary>The hazards are a function of the model alone, so that no seed changes where a subject is thought to stand.</summary>
    private const ulong Seed = 0;

    private readonly StayDistribution[] distributions;
    private readonly double[][] parameters;
    private readonly double[] initial;

    public SampleFilter(HiddenModel model, int number)
    {
        HiddenPosterior posterior = model.Posterior;
        HiddenSample sample = posterior.Samples[number];
        var random = new SeededRandom(SplitMix.Fork(Seed, number));
        int states = posterior.StateCountIn(sample);
        if (posterior.HasRegimes)
        {
            // Each sample's last parameters are a draw from the prior.
            double[] NextRegimeOf(int other) => posterior.Samples[other % posterior.Samples.Length].Parameters[^1];
            parameters = [.. sample.Parameters[..states], .. Enumerable.Range(number, DrawsOfNextRegime).Select(NextRegimeOf)];
            distributions = RegimesOf(model, sample, random);
            initial = new double[distributions.Length];
            initial[0] = 1;
        }
        else
        {
            parameters = posterior.IsPanel ? [.. Enumerable.Range(0, states).Select(state => new double[] { state })] : sample.Parameters;
            distributions = StatesOf(model, sample, random);
            initial = new double[distributions.Length];
            FirstStateProbabilities(model).CopyTo(initial, distributions.Length - states);
        }

        Labels = [.. Enumerable.Range(0, parameters.Length).Select(state => Math.Min(state, states))];
    }

    /// <summary>The model's number of each of the filter's states.</summary>
    public int[] Labels { get; }

    /// <summary>Makes the scratch space for the series of a problem.</summary>
    public PathFilter CreateFilter(HiddenProblem problem)
    {
        bool[] isExact = problem.Options.Panel ? problem.IsExact : new bool[parameters.Length];
        return new PathFilter(distributions, isExact, problem.Data.Longest);
    }

    public void Filter(PathFilter filter, HiddenProblem problem, int subject) =>
        filter.Filter(problem.Data, subject, problem.Emission, parameters, initial);

    /// <summary>Their posterior mean under a flat Dirichlet prior.</summary>
    private static double[] FirstStateProbabilities(HiddenModel model)
    {
        double[] balls = [.. model.States.Select(_ => 1.0)];
        foreach (Tally began in model.Data!.FirstStays)
        {
            balls[began.Key.State] += began.Count;
        }

        double total = balls.Sum();
        return Array.ConvertAll(balls, count => count / total);
    }

    private static StayDistribution[] StatesOf(HiddenModel model, HiddenSample sample, Random random)
    {
        StateSpec[] specs = model.Structure!.Specs;
        StayDistribution[] whole = [.. specs.Select((spec, state) => Restore(model, spec, sample.Of(state), random))];
        if (!model.Data!.Options.FirstStayUnknown)
        {
            return whole;
        }

        var first = new StayDistribution[specs.Length];
        for (int state = 0; state < first.Length; state++)
        {
            first[state] = sample.FirstStays is StateSample[] saved
                ? Restore(model, StateChain.SpecOfFirstStay(specs[state]), saved[state], random)
                : Restore(model, WithAverageHazard(model, state), new StateSample(Theta: [], Stays: []), random);
            first[state].ShareExitsOf(whole[state]);
        }

        return [.. whole, .. first];
    }

    /// <summary>The hazard is the transitions per step at risk, with one more of each outcome than was seen.</summary>
    private static StateSpec WithAverageHazard(HiddenModel model, int state)
    {
        RiskTable? risk = model.Kernel[state].Risk;
        double ended = risk?.EndedStays ?? 0;
        double hazard = (ended + 1) / (Math.Max(ended, risk?.Exposure ?? 0) + 2);
        var prior = new StatePrior { Holding = HoldingLaw.Geometric(hazard), Precision = Precision.Rigid };
        return model.Structure!.Specs[state] with { Prior = prior, ExitModel = ExitModel.Independent };
    }

    /// <summary>The regimes that have begun, the last of which leads to any of the draws of the next. Those never end.</summary>
    private static StayDistribution[] RegimesOf(HiddenModel model, HiddenSample sample, Random random)
    {
        StateSpec[] specs = model.Structure!.Specs;
        int count = model.Posterior.StateCountIn(sample);
        StayDistribution OfRegime(int regime) => Restore(model, Regimes.SpecFrom(specs[regime]), sample.OfRegime(regime), random);
        StayDistribution[] begun = [.. Enumerable.Range(0, count).Select(OfRegime)];
        int[] next = [.. Enumerable.Range(count, DrawsOfNextRegime)];
        begun[^1].LeadTo(next);
        return [.. begun, .. next.Select(_ => new StayDistribution(specs[^1], model.Posterior.MeanStay))];
    }

    private static StayDistribution Restore(HiddenModel model, StateSpec spec, StateSample sample, Random random)
    {
        var distribution = new StayDistribution(spec, model.Posterior.MeanStay);
        distribution.Restore(sample, random);
        return distribution;
    }
}

using MathNet.Numerics.Distributions;
using Sojourn.Data;
using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>
/// The blocked Gibbs sampler. It draws whole paths given the distributions of stays and the emissions, and then those given the paths.
/// </summary>
internal sealed class StateChain : Chain
{
    // Of the trial starts, the first few split the rows evenly among the states, and the rest split the range of their values.
    private const int Trials = 6;
    private const int TrialsThatSplitRows = 2;

    // A trial runs for one in so many of a chain's sweeps, up to a limit.
    private const int SweepsPerTrialSweep = 12;
    private const int MaxTrialSweeps = 8;

    private readonly int stateCount;
    private readonly PathFilter filter;
    private readonly BackwardSampler backward;

    /// <summary>The probability that a series begins with each kind of stay.</summary>
    private readonly double[] initial;

    /// <summary>The stays that were last learned from.</summary>
    private Tally[] stays = [];

    public StateChain(HiddenProblem problem, Random random, StartingSplit split = StartingSplit.Rows)
        : base(problem, random)
    {
        stateCount = problem.Specs.Length;
        IEnumerable<StateSpec> firstStaySpecs = problem.FirstStayUnknown ? problem.Specs.Select(SpecOfFirstStay) : [];
        Distributions = [.. problem.Specs.Concat(firstStaySpecs).Select(spec => new StayDistribution(spec, problem.MeanStay))];
        foreach (StayDistribution distribution in Distributions)
        {
            distribution.Scatter(random);
            distribution.DrawUrns(random);
        }

        filter = new PathFilter(Distributions, problem.IsExact, problem.Data.Longest) { Width = problem.Width };
        backward = new BackwardSampler(filter);
        initial = new double[Distributions.Length];
        FirstStateProbabilities.Fill(1.0 / stateCount);
        Parameters = StartingEmissions.Draw(problem, split, random);
    }

    /// <summary>One for each kind of stay: each state's, and then perhaps that of each state's first stay of unknown start.</summary>
    public StayDistribution[] Distributions { get; }

    /// <summary>Each state's emission parameters. The arrays are replaced and never changed, so a sample may keep them.</summary>
    public double[][] Parameters { get; private set; }

    /// <summary>A series begins with the last kinds of stay, which are those of first stays if there are any.</summary>
    private Span<double> FirstStateProbabilities => initial.AsSpan(^stateCount);

    /// <summary>The likeliest of a few short trials. From one start, a rare state can stay merged with a common one for long.</summary>
    public static StateChain BestOfSeveral(HiddenProblem problem, Random random, CancellationToken cancellation)
    {
        if (!problem.Emission.IsExchangeable || problem.Specs.Length == 1)
        {
            return new StateChain(problem, random);
        }

        StateChain RunTrial(int trial)
        {
            var chain = new StateChain(problem, random, trial < TrialsThatSplitRows ? StartingSplit.Rows : StartingSplit.Range);
            int sweeps = Math.Min(MaxTrialSweeps, problem.Options.Sweeps / SweepsPerTrialSweep);
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                cancellation.ThrowIfCancellationRequested();
                chain.Sweep();
            }

            return chain;
        }

        return Enumerable.Range(0, Trials).Select(RunTrial).MaxBy(chain => chain.LogLikelihood())!;
    }

    public override void Sweep()
    {
        DrawPaths();
        Learn(Stays());
    }

    public void DrawPaths()
    {
        for (int subject = 0; subject < Paths.Length; subject++)
        {
            filter.Filter(Problem.Data, subject, Problem.Emission, Parameters, initial);
            backward.Draw(Random, Paths[subject]);
        }
    }

    /// <summary>Draws each state's distribution given these stays, and all else given the paths.</summary>
    public void Learn(Tally[] sampledStays)
    {
        stays = sampledStays;
        for (int state = 0; state < stateCount; state++)
        {
            Distributions[state].Learn(InState(stays, state), Random);
        }

        if (Problem.FirstStayUnknown)
        {
            LearnFirstStays();
        }

        DrawEmissions();
        DrawFirstStateProbabilities();
    }

    /// <summary>Under the present draws, the log density of each of a subject's rows given those before it.</summary>
    public ReadOnlySpan<double> Score(Timeline data, int subject) => filter.Score(data, subject, Problem.Emission, Parameters, initial);

    public override int[] Labels(LabelReference? reference) => reference?.Match(Parameters) ?? [.. Enumerable.Range(0, stateCount)];

    public override HiddenSample Sample(int[] labels, Random otherRandom)
    {
        int[] states = StatesByLabel(labels);
        return new HiddenSample(
            Thetas: Array.ConvertAll(states, state => Distributions[state].Theta),
            Stays: Tally.Sum(stays.Select(stay => stay with { Key = stay.Key.Renumber(labels) })),
            Parameters: Array.ConvertAll(states, state => Parameters[state])
        )
        {
            FirstStays = Problem.FirstStayUnknown ? Array.ConvertAll(states, FirstStaysIn) : null,
        };

        StateSample FirstStaysIn(int state)
        {
            IEnumerable<Tally> own = InState(FirstStays(), state).Select(stay => stay with { Key = stay.Key.Renumber(labels) });
            return new StateSample(Distributions[stateCount + state].Theta, Tally.Sum(own));
        }
    }

    public override double[] Trace(int[] labels) => [.. StatesByLabel(labels).SelectMany(TraceOf)];

    /// <summary>What is left of a first stay says nothing of the state's whole stays, so the user's prior does not apply to it.</summary>
    public static StateSpec SpecOfFirstStay(StateSpec spec) => spec with { Prior = new StatePrior(), ExitModel = ExitModel.Independent };

    private static Tally[] InState(Tally[] stays, int state) => Array.FindAll(stays, stay => stay.Key.State == state);

    private static int[] StatesByLabel(int[] labels) => [.. labels.Select((_, label) => Array.IndexOf(labels, label))];

    private Tally[] FirstStays() => Tally.Sum(Paths.Select(path => new Tally(KeyOf(path, 0), 1)));

    /// <summary>A first stay of unknown start gives its length to a distribution of its own, and its exit to its state's.</summary>
    private void LearnFirstStays()
    {
        Tally[] firstStays = FirstStays();
        for (int state = 0; state < stateCount; state++)
        {
            StayDistribution ofFirstStay = Distributions[stateCount + state];
            ofFirstStay.Learn(InState(firstStays, state), Random);
            ofFirstStay.ShareExitsOf(Distributions[state]);
        }
    }

    private void DrawEmissions()
    {
        Emission emission = Problem.Emission;
        double[][] statistics = [.. Enumerable.Range(0, stateCount).Select(emission.InitialStatistics)];
        for (int subject = 0; subject < Paths.Length; subject++)
        {
            foreach (Segment stay in Paths[subject])
            {
                emission.Add(Problem.Data.Rows(subject, stay.Start, stay.Steps), statistics[stay.State]);
            }
        }

        Parameters = Array.ConvertAll(statistics, ofState => emission.Draw(ofState, Random));
    }

    /// <summary>Their prior is a flat Dirichlet distribution.</summary>
    private void DrawFirstStateProbabilities()
    {
        double[] balls = new double[stateCount];
        Array.Fill(balls, 1);
        foreach (List<Segment> path in Paths)
        {
            balls[path[0].State]++;
        }

        Dirichlet.Sample(Random, balls).CopyTo(FirstStateProbabilities);
    }

    private double LogLikelihood() => Enumerable.Range(0, Paths.Length).Sum(subject => Score(Problem.Data, subject).ToArray().Sum());

    /// <summary>A state's number of stays, the sums of their lengths and of the logarithms of those, and its parameters.</summary>
    private double[] TraceOf(int state)
    {
        double count = 0;
        double steps = 0;
        double logSteps = 0;
        foreach (Tally stay in InState(stays, state))
        {
            count += stay.Count;
            if (stay.Key.HasLength)
            {
                steps += stay.Count * stay.Key.Steps;
                logSteps += stay.Count * Math.Log(1 + stay.Key.Steps);
            }
        }

        return [count, steps, logSteps, .. Parameters[state]];
    }
}

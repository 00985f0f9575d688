using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>
/// Viterbi's path under the predictive hazards and the posterior mean emission parameters. For regimes, it has their likeliest number.
/// </summary>
internal sealed class LikeliestPath
{
    /// <summary>A stay whose log score has fallen this far behind the best of its state is dropped.</summary>
    private const double BeamWidth = 40;

    private readonly HiddenProblem problem;

    // By state.
    private readonly LogHazards[] hazards;
    private readonly double[][] parameters;
    private readonly double[] logInitial;

    public LikeliestPath(HiddenProblem problem, HiddenModel model)
    {
        this.problem = problem;
        HiddenSample[] samples = model.Posterior.SamplesOfLikeliestCount();
        int states = model.Posterior.StateCountIn(samples[0]);
        hazards = new LogHazards[states];
        parameters = new double[states][];
        logInitial = new double[states];
        for (int state = 0; state < states; state++)
        {
            hazards[state] = new LogHazards(model.Kernel[state], problem.Data.Longest);
            parameters[state] = problem.Options.Panel ? problem.Emission.InitialStatistics(state) : MeanParameters(samples, state);
            logInitial[state] = LogInitialWeight(model, state);
        }
    }

    private Timeline Data => problem.Data;

    /// <summary>The state at each step of the timeline.</summary>
    public int[] StateAtEachStep(CancellationToken cancellation)
    {
        int[] states = new int[Data.Times.Length];
        for (int subject = 0; subject < Data.Subjects; subject++)
        {
            int end = Data.StepsOf(subject);
            Candidate? stay = BestLastStay(subject, cancellation);
            while (stay is not null)
            {
                states.AsSpan(Data.Offsets[subject] + stay.Start, end - stay.Start).Fill(stay.State);
                end = stay.Start;
                stay = stay.Previous;
            }
        }

        return states;
    }

    private static double[] MeanParameters(HiddenSample[] samples, int state)
    {
        double MeanOf(int parameter) => samples.Average(sample => sample.Parameters[state][parameter]);
        return [.. Enumerable.Range(0, samples[0].Parameters[state].Length).Select(MeanOf)];
    }

    /// <summary>The log probability of beginning in a state, up to a constant.</summary>
    private static double LogInitialWeight(HiddenModel model, int state)
    {
        if (model.Posterior.HasRegimes)
        {
            return state == 0 ? 0 : double.NegativeInfinity;
        }

        double began = model.Data!.FirstStays.Where(stay => stay.Key.State == state).Sum(stay => stay.Count);
        return Math.Log(1 + began);
    }

    private static void Prune(List<Candidate> stays, double bestScore)
    {
        bool IsWorthKeeping(Candidate stay) => stay.Score >= bestScore - BeamWidth && !double.IsNegativeInfinity(stay.Score);
        stays.RemoveAll(stay => !IsWorthKeeping(stay));
    }

    /// <summary>The last stay of a subject's best path.</summary>
    private Candidate BestLastStay(int subject, CancellationToken cancellation)
    {
        // By state, the stays that may be under way.
        var underWay = new List<Candidate>[hazards.Length];
        for (int state = 0; state < underWay.Length; state++)
        {
            underWay[state] = [new Candidate(state, start: 0, previous: null) { Score = logInitial[state] }];
        }

        // By state, the best way to enter it at the next step. The last regime leads to one more, which is never entered.
        var bestEntries = new Entry?[hazards.Length + 1];
        int steps = Data.StepsOf(subject);
        Span<double> logDensity = stackalloc double[1];
        for (int step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isLastStep = step == steps - 1;
            Array.Clear(bestEntries);
            for (int state = 0; state < underWay.Length; state++)
            {
                problem.Emission.LogDensities(parameters[state], Data.Rows(subject, step, 1), logDensity);
                Advance(underWay[state], step, logDensity[0], isLastStep, bestEntries);
            }

            if (!isLastStep)
            {
                BeginStays(underWay, bestEntries, subject, step + 1);
            }
        }

        IEnumerable<Candidate> lastStays = problem.Options.Changepoints ? underWay[^1] : underWay.SelectMany(stays => stays);
        return lastStays.MaxBy(stay => stay.Score)!;
    }

    /// <summary>Takes one state's stays through a step: each emits the step's row, and then either ends or survives.</summary>
    private void Advance(List<Candidate> stays, int step, double logDensity, bool isLastStep, Entry?[] bestEntries)
    {
        double bestScore = double.NegativeInfinity;
        foreach (Candidate stay in stays)
        {
            LogHazards ofState = hazards[stay.State];
            bool hasUnknownStart = stay.Start == 0 && problem.FirstStayUnknown;
            int stepOfStay = hasUnknownStart ? LogHazards.UnknownStep : Math.Min(step + 1 - stay.Start, ofState.LastStep);
            stay.Score += logDensity;
            for (int exit = 0; exit < ofState.Exits.Length; exit++)
            {
                int next = ofState.Exits[exit];
                double score = stay.Score + ofState.LogExit(exit, stepOfStay);
                if (bestEntries[next] is not Entry best || score > best.Score)
                {
                    bestEntries[next] = new Entry(stay, score);
                }
            }

            // The series does not show whether its last stay outlasts its last step.
            if (!isLastStep)
            {
                stay.Score += ofState.LogSurvive(stepOfStay);
            }

            bestScore = Math.Max(bestScore, stay.Score);
        }

        Prune(stays, bestScore);
    }

    private void BeginStays(List<Candidate>[] underWay, Entry?[] bestEntries, int subject, int step)
    {
        for (int state = 0; state < underWay.Length; state++)
        {
            if (bestEntries[state] is Entry entry && CanEnter(state, subject, step))
            {
                underWay[state].Add(new Candidate(state, step, entry.From) { Score = entry.Score });
            }
        }
    }

    private bool CanEnter(int state, int subject, int step)
    {
        bool needsRow = problem.Options.Panel && problem.IsExact[state];
        return !needsRow || Data.IsObserved(Data.Offsets[subject] + step);
    }

    /// <summary>A way to enter a state: the stay that ends, and the log score of the path up to and with that transition.</summary>
    private readonly record struct Entry(Candidate From, double Score);

    /// <summary>A stay that may be under way, with the best path that leads to it.</summary>
    private sealed class Candidate(int state, int start, Candidate? previous)
    {
        public int State => state;

        public int Start => start;

        public Candidate? Previous => previous;

        /// <summary>The log probability of that path and of the rows so far.</summary>
        public double Score { get; set; }
    }
}

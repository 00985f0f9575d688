using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>Viterbi's path under the predictive laws of stays and the mean emissions. For regimes, it has their likeliest number.</summary>
internal sealed class LikeliestPath
{
    /// <summary>A stay that has fallen this far behind the best of its state, in logs, is let go.</summary>
    private const double Hopeless = 40;

    private readonly HiddenProblem problem;
    private readonly StateHazards[] kernel;
    private readonly double[][] parameters,
        logGoOn;
    private readonly double[][][] logEnds;
    private readonly double[] logFirst;

    public LikeliestPath(HiddenProblem problem, HiddenModel model)
    {
        HiddenPosterior hidden = model.Posterior;
        HiddenSample[] samples = hidden.Likeliest();
        (this.problem, kernel) = (problem, model.Kernel[..hidden.StatesIn(samples[0])]);
        parameters =
        [
            .. kernel.Select(
                (_, state) =>
                    samples[0].Parameters[state].Select((_, i) => samples.Average(sample => sample.Parameters[state][i])).ToArray()
            ),
        ];
        logFirst =
        [
            .. kernel.Select(
                (_, state) =>
                    hidden.Regimes
                        ? (state == 0 ? 0 : double.NegativeInfinity)
                        : Math.Log(1 + model.Data!.FirstStays.Sum(first => first.Key.State == state ? first.Count : 0))
            ),
        ];

        // Place 0 holds the average hazards, for a first stay whose age is unknown. Beyond the table the last ones go on.
        PredictiveHazards[] laws =
        [
            .. kernel.Select(stay =>
                stay.Predictive(stay.Risk is RiskTable risk ? Math.Min(problem.Data.Longest, (2 * risk.LongestStay) + 1) : 1)
            ),
        ];
        foreach ((StateHazards stay, PredictiveHazards law) in kernel.Zip(laws))
        {
            Array.ForEach([.. law.Exit.Index()], exit =>
                exit.Item[0] = (stay.Risk!.Transitions[exit.Index] + 1) / (stay.Risk.Exposure + stay.Risk.Transitions.Sum() + stay.Exits.Length + 1)
            );
            law.Survive[0] = 1 - law.Hazard(0);
        }

        static double[] Logs(double[] chances) => Array.ConvertAll(chances, chance => Math.Log(chance + 1e-40));
        (logGoOn, logEnds) = (
            [.. laws.Select((law, state) => kernel[state].IsAbsorbing ? [0, 0] : Logs(law.Survive))],
            [.. laws.Select(law => Array.ConvertAll(law.Exit, Logs))]
        );
    }

    /// <summary>The state at each step of every subject.</summary>
    public int[] OfAll(CancellationToken cancellation)
    {
        int[] path = new int[problem.Data.Times.Length];
        for (int subject = 0; subject < problem.Data.Subjects; subject++)
        {
            int end = problem.Data.StepsOf(subject);
            for (Stay? stay = LastStay(subject, cancellation); stay is not null; (end, stay) = (stay.Start, stay.Before))
            {
                path.AsSpan(problem.Data.Offsets[subject] + stay.Start, end - stay.Start).Fill(stay.State);
            }
        }

        return path;
    }

    private Stay LastStay(int subject, CancellationToken cancellation)
    {
        (Timeline data, int steps) = (problem.Data, problem.Data.StepsOf(subject));
        List<Stay>[] open = [.. kernel.Select((_, state) => new List<Stay> { new(state, 0, null) { Score = logFirst[state] } })];
        double[] log = new double[1];
        for (int step = 0; ; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var entering = new (double Score, Stay? Before)[kernel.Length + 1];
            foreach ((int state, List<Stay> stays) in open.Index())
            {
                problem.Emission.LogDensities(parameters[state], data.Rows(subject, step, 1), log);
                double best = double.NegativeInfinity;
                foreach (Stay stay in stays)
                {
                    int age = stay.Start == 0 && problem.FirstStayUnknown ? 0 : Math.Min(step + 1 - stay.Start, logGoOn[state].Length - 1);
                    stay.Score += log[0];
                    for (int exit = 0; exit < kernel[state].Exits.Length; exit++)
                    {
                        ref (double Score, Stay? Before) next = ref entering[kernel[state].Exits[exit]];
                        next =
                            next.Before is null || stay.Score + logEnds[state][exit][age] > next.Score
                                ? (stay.Score + logEnds[state][exit][age], stay)
                                : next;
                    }

                    best = Math.Max(best, stay.Score += step + 1 < steps ? logGoOn[state][age] : 0);
                }

                stays.RemoveAll(stay => !(stay.Score >= best - Hopeless) || double.IsNegativeInfinity(stay.Score));
            }

            if (step + 1 == steps)
            {
                return (problem.Options.Changepoints ? open[^1] : open.SelectMany(stays => stays)).MaxBy(stay => stay.Score)!;
            }

            foreach ((int state, List<Stay> stays) in open.Index())
            {
                if (
                    entering[state].Before is Stay before
                    && (!problem.Options.Panel || !problem.Exact[state] || data.IsObserved(data.Offsets[subject] + step + 1))
                )
                {
                    stays.Add(new Stay(state, step + 1, before) { Score = entering[state].Score });
                }
            }
        }
    }

    /// <summary>A stay under way, with the best path that leads to it.</summary>
    private sealed class Stay(int state, int start, Stay? before)
    {
        public int State => state;

        public int Start => start;

        public Stay? Before => before;

        public double Score { get; set; }
    }
}

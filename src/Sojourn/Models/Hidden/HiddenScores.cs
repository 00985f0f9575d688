using Sojourn.Ingestion;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>Scores numbers of hidden states by their one-step forecasts of the last fifth of every series, which the fit does not see.</summary>
internal static class HiddenScores
{
    private const int Samples = 40,
        MinRows = 5;

    public static Answer<HiddenScoreRow> Of(Series series, int[] counts, HiddenOptions options, CancellationToken cancellation)
    {
        counts =
            counts.Length > 0 && options is { Panel: false, Changepoints: false }
                ? [.. counts.Distinct().Order()]
                : throw new SojournException(
                    "Scores compare numbers of hidden states. Give some with --hidden, and no --panel or --changepoints."
                );
        double[][] losses = [.. counts.Select(count => Losses(HiddenProblem.Of(series, options with { States = count }), cancellation))];
        double[] best = losses.MinBy(own => own.Average())!;
        HiddenScoreRow[] rows =
        [
            .. losses.Select(
                (own, i) =>
                {
                    double[] gaps = [.. own.Zip(best, (a, b) => a - b)];
                    double mean = gaps.Average();
                    return new HiddenScoreRow(
                        counts[i],
                        own.Average(),
                        mean,
                        Math.Sqrt(gaps.Sum(gap => (gap - mean) * (gap - mean)) / (gaps.Length - 1) / gaps.Length)
                    );
                }
            ),
        ];
        return new Answer<HiddenScoreRow>(
            rows.Length,
            row => rows[row],
            [
                .. series.Notes,
                new Note(
                    $"Take --hidden {rows.First(row => row.Difference <= 2 * row.Se).States}: the fewest states whose loss is within two standard errors of the lowest."
                ),
            ]
        );
    }

    private static double[] Losses(HiddenProblem problem, CancellationToken cancellation)
    {
        Timeline whole = problem.Data,
            early = whole with { Values = [.. whole.Values] };
        int[] held =
        [
            .. Enumerable
                .Range(0, whole.Subjects)
                .SelectMany(subject =>
                    Enumerable.Range(whole.Offsets[subject], whole.StepsOf(subject)).TakeLast(whole.StepsOf(subject) / 5)
                )
                .Where(whole.IsObserved),
        ];
        if (held.Length < MinRows)
        {
            throw new SojournException(
                $"The last fifth of the series holds only {Words.Count(held.Length, "row")}, too few to score. Choose --hidden K by what you know of the process."
            );
        }

        Array.ForEach(held, step => early.Values.AsSpan(step * early.Width, early.Width).Fill(double.NaN));
        double[][] sums =
        [
            .. Enumerable
                .Range(0, problem.Options.Chains)
                .Select(_ => Enumerable.Repeat(double.NegativeInfinity, whole.Times.Length).ToArray()),
        ];
        int samples = 0;
        HiddenFitter.Run(problem with { Data = early }, Samples, cancellation: cancellation, observe: (number, chain, _, keep) =>
        {
            Interlocked.Add(ref samples, keep ? 1 : 0);
            for (int subject = 0; keep && subject < whole.Subjects; subject++)
            {
                int step = whole.Offsets[subject];
                foreach (double score in ((StateChain)chain).Score(whole, subject))
                {
                    sums[number][step] = LaneMath.LogAdd(sums[number][step++], score);
                }
            }
        });
        return [.. held.Select(step => Math.Log(samples) - sums.Select(own => own[step]).Aggregate(LaneMath.LogAdd))];
    }
}

using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>How often the sampled paths were in each state, and changed it, at each step.</summary>
internal sealed class Decoding(HiddenProblem problem)
{
    // By state and step, the paths that enter less those that leave.
    private readonly List<int[]> turnover = [.. problem.Specs.Select(_ => new int[problem.Data.Times.Length + 1])];
    private readonly int[] changes = new int[problem.Data.Times.Length];
    private int sweeps;

    public Timeline Data => problem.Data;

    public int States => turnover.Count;

    public void Add(List<Segment>[] paths, int[] order)
    {
        sweeps++;
        for (int subject = 0; subject < paths.Length; subject++)
        {
            foreach (Segment stay in paths[subject])
            {
                (int state, int first) = (order[stay.State % order.Length], Data.Offsets[subject] + stay.Start);
                while (turnover.Count <= state)
                {
                    turnover.Add(new int[changes.Length + 1]);
                }

                turnover[state][first]++;
                turnover[state][first + stay.Steps]--;
                changes[first] += stay.Start > 0 ? 1 : 0;
            }
        }
    }

    public Answer<DecodedRow> Rows(HiddenModel model, CancellationToken cancellation)
    {
        int[][] counts = [.. turnover.Select(RunningSums)];
        int[] subjects = [.. Enumerable.Range(0, Data.Subjects).SelectMany(subject => Enumerable.Repeat(subject, Data.StepsOf(subject)))];
        int[] likeliest = new LikeliestPath(problem, model).OfAll(cancellation);
        return new Answer<DecodedRow>(checked(changes.Length * States), row => Row(row / States, row % States), []);

        DecodedRow Row(int step, int state) =>
            new(
                Data.Series.Tracks[subjects[step]].Id,
                Data.Grid.At(Data.Times[step]),
                model.States[state],
                (double)counts[state][step] / sweeps,
                (double)changes[step] / sweeps,
                model.States[likeliest[step]]
            );
    }

    private static int[] RunningSums(int[] values)
    {
        int sum = 0;
        return Array.ConvertAll(values, value => sum += value);
    }
}

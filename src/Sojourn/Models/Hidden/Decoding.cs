using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>Counts how often the sampled paths were in each state, and began a new stay, at each step of the timeline.</summary>
internal sealed class Decoding
{
    private readonly HiddenProblem problem;

    /// <summary>By state and step, the paths that enter minus those that leave. A stay then costs the same whatever its length.</summary>
    private readonly List<int[]> netEntries = [];

    private readonly int[] changes;
    private int sweeps;

    public Decoding(HiddenProblem problem)
    {
        this.problem = problem;
        changes = new int[problem.Data.Times.Length];
        EnsureStates(problem.Specs.Length);
    }

    public Timeline Data => problem.Data;

    /// <summary>For regimes, this is the most that any path had.</summary>
    public int StateCount => netEntries.Count;

    /// <summary>Counts one sweep, which has a path for each subject.</summary>
    public void Add(List<Segment>[] paths, int[] labels)
    {
        for (int subject = 0; subject < paths.Length; subject++)
        {
            Add(subject, paths[subject], labels);
        }
    }

    /// <summary>Counts one path. In the end every subject must have as many as the first.</summary>
    public void Add(int subject, List<Segment> path, int[] labels)
    {
        if (subject == 0)
        {
            sweeps++;
        }

        int offset = Data.Offsets[subject];
        foreach (Segment stay in path)
        {
            int state = labels[stay.State];
            if (state >= StateCount)
            {
                EnsureStates(state + 1);
            }

            netEntries[state][offset + stay.Start]++;
            netEntries[state][offset + stay.End]--;
            if (stay.Start > 0)
            {
                changes[offset + stay.Start]++;
            }
        }
    }

    public Answer<DecodedRow> Rows(HiddenModel model, CancellationToken cancellation)
    {
        int[][] pathsInState = [.. netEntries.Select(RunningSums)];
        int[] subjectOfStep = SubjectOfEachStep();
        int[] likeliestState = problem is { IsNew: true, Options.Changepoints: true }
            ? LikeliestAtEachStep(pathsInState)
            : new LikeliestPath(problem, model).StateAtEachStep(cancellation);

        DecodedRow Row(int step, int state) =>
            new(
                Subject: Data.Series.Tracks[subjectOfStep[step]].Id,
                Time: Data.Grid.At(Data.Times[step]),
                State: model.States[state],
                Probability: (double)pathsInState[state][step] / sweeps,
                Change: (double)changes[step] / sweeps,
                Likeliest: model.States[likeliestState[step]]
            );

        return new Answer<DecodedRow>(checked(changes.Length * StateCount), row => Row(row / StateCount, row % StateCount), []);
    }

    /// <summary>A regime that began after the fit has no parameters for Viterbi's path, so each step is taken alone.</summary>
    private static int[] LikeliestAtEachStep(int[][] pathsInState)
    {
        int LikeliestAt(int step) => Enumerable.Range(0, pathsInState.Length).MaxBy(state => pathsInState[state][step]);
        return [.. Enumerable.Range(0, pathsInState[0].Length).Select(LikeliestAt)];
    }

    private static int[] RunningSums(int[] values)
    {
        int[] sums = [.. values];
        for (int i = 1; i < sums.Length; i++)
        {
            sums[i] += sums[i - 1];
        }

        return sums;
    }

    private void EnsureStates(int count)
    {
        // The last stay leaves at one step beyond the timeline.
        while (netEntries.Count < count)
        {
            netEntries.Add(new int[changes.Length + 1]);
        }
    }

    private int[] SubjectOfEachStep()
    {
        int[] subjects = new int[changes.Length];
        for (int subject = 0; subject < Data.Subjects; subject++)
        {
            subjects.AsSpan(Data.Offsets[subject], Data.StepsOf(subject)).Fill(subject);
        }

        return subjects;
    }
}

using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>The transition matrix over a horizon: where the subjects now in each state will be.</summary>
internal sealed class MatrixQuestion(Model model, Duration? elapsed, CancellationToken cancellation)
{
    // With context each subject costs a recursion. So many of a state are followed under every draw, and so many under the mean draw.
    private const int MaxFollowed = 64;
    private const int MaxAveraged = 4096;

    /// <summary>By state, where only a sample is followed: a larger sample, and the share of the state's subjects that it is.</summary>
    private readonly Dictionary<int, (Origin[] Origins, double Share)> largerSamples = [];

    public static Answer<MatrixRow> Answer(
        Model model,
        Duration? requestedHorizon,
        Duration? elapsed,
        DrawOptions? options,
        CancellationToken cancellation
    )
    {
        var question = new MatrixQuestion(model, elapsed, cancellation);
        var query = new Query(model, options, question.FindOrigins, cancellation);
        int horizon = query.Horizon(requestedHorizon);
        Estimate[] estimates = query.Estimate(new MatrixMeasures(query.Origins, horizon));
        question.CorrectForSampling(estimates, query, horizon);

        IReadOnlyList<string> states = model.States;
        return new Answer<MatrixRow>(
            estimates.Length,
            row => estimates[row],
            (row, e) => new MatrixRow(states[row / states.Count], states[row % states.Count], e.Mean, e.Lower, e.Upper, e.Mcse),
            query.Notes
        );
    }

    private static T[] EvenlySpaced<T>(T[] items, int count) =>
        items.Length <= count ? items : [.. Enumerable.Range(0, count).Select(i => items[(int)((i + 0.5) * items.Length / count)])];

    /// <summary>The same origins with weights that add up to 1.</summary>
    private static Origin[] Normalised(Origin[] origins)
    {
        double total = origins.Sum(origin => origin.TotalWeight);
        Position Scaled(Position position) => position with { Weight = position.Weight / total };
        return Array.ConvertAll(origins, origin => new Origin(origin.Kernel, Array.ConvertAll(origin.Positions, Scaled)));
    }

    private static Estimate Shifted(Estimate estimate, double shift, double variance)
    {
        double Shift(double probability) => Math.Clamp(probability + shift, 0, 1);
        return estimate with
        {
            Mean = Shift(estimate.Mean),
            Lower = Shift(estimate.Lower),
            Upper = Shift(estimate.Upper),
            Mcse = Math.Sqrt((estimate.Mcse * estimate.Mcse) + variance),
            Draws = estimate.Draws?.Select(Shift).ToArray(),
        };
    }

    private Origin[] FindOrigins(List<Note> notes)
    {
        Origin[] open = elapsed is null && model.Cohort is not null ? new OpenSubjects(model, asOf: null, notes: []).Origins : [];
        List<Origin> origins = [];
        List<string> afresh = [];
        foreach ((int state, string name) in model.States.Index())
        {
            if (model.Kernel[state].IsAbsorbing)
            {
                origins.Add(Origin.Entering(model.Population[0].Kernel, state));
            }
            else if (SubjectsIn(state, open) is { Length: > 0 } subjects)
            {
                origins.AddRange(subjects);
            }
            else
            {
                origins.AddRange(Starts.Resolve(model, Start.From(name, elapsed ?? default), notes, cancellation));
                afresh.Add(name);
            }
        }

        if (open.Length > 0)
        {
            string others = afresh.Count == 0 ? "" : $" None is in {Words.List(afresh)}, where a stay starts afresh.";
            Message text = $"Each row averages over the open subjects in its state, as they were last seen.{others}";
            notes.Add(new Note(NoteCode.Start, $"{text} {Option.Elapsed} gives all one time in state."));
        }

        return [.. origins];
    }

    private Origin[] SubjectsIn(int state, Origin[] open)
    {
        List<Origin> all = [];
        foreach (Origin origin in open)
        {
            Position[] positions = Array.FindAll(origin.Positions, position => position.State == state && position.Weight > 0);
            if (positions.Length > 0)
            {
                all.Add(Origin.Merging(origin.Kernel, positions.Select(position => position with { Delay = 0 })));
            }
        }

        if (model.Traits.IsStationary || all.Count <= MaxFollowed)
        {
            return Normalised([.. all]);
        }

        Origin[] byAge = [.. all.OrderBy(origin => origin.Positions[0].Age)];
        Origin[] larger = Normalised(EvenlySpaced(byAge, MaxAveraged));
        largerSamples[state] = (WhatIfs.Apply(model.Changes, larger), (double)larger.Length / all.Count);
        return Normalised(EvenlySpaced(byAge, MaxFollowed));
    }

    /// <summary>Shifts a sampled row by what its subjects differ from the larger sample under the mean draw.</summary>
    private void CorrectForSampling(Estimate[] estimates, Query query, int horizon)
    {
        int states = model.States.Count;
        foreach ((int from, (Origin[] larger, double share)) in largerSamples)
        {
            double[][] followed = RowsAtMeans(Array.FindAll(query.Origins, origin => origin.Positions[0].State == from), horizon);
            double[][] rows = RowsAtMeans(larger, horizon);
            for (int to = 0; to < states; to++)
            {
                double mean = rows.Sum(row => row[to]);
                double variance = (1 - share) * rows.Zip(larger, (row, origin) => Math.Pow(row[to] - (mean * origin.TotalWeight), 2)).Sum();
                estimates[(from * states) + to] = Shifted(estimates[(from * states) + to], mean - followed.Sum(row => row[to]), variance);
            }
        }
    }

    /// <summary>Each origin's part of its row, under the mean draw.</summary>
    private double[][] RowsAtMeans(Origin[] origins, int horizon)
    {
        var scope = new DrawScope(AtMeans: true);
        return Array.ConvertAll(origins, origin =>
        {
            cancellation.ThrowIfCancellationRequested();
            Solver<Scalar> solver = Solver.Create<Scalar>(origin, horizon, scope);
            solver.Solve(default);
            return model.States.Select((_, to) => solver.Occupancy(to)[horizon].Value).ToArray();
        });
    }
}

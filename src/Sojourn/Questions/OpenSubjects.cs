using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>The open subjects of a model's data, all at one time 0.</summary>
internal sealed class OpenSubjects
{
    /// <summary>Beyond this many profiles, a census treats subjects with nearly the same hazards as alike.</summary>
    private const int MaxParts = 256;

    private readonly Dictionary<object, object?> shared = [];

    public OpenSubjects(SemiMarkovModel model, Moment? asOf, List<Note> notes)
    {
        Histories data = model.Data
            ?? throw new SojournException("This needs subjects, and a prior or a known process has none. Give data or a fitted model.");
        Subject[] open =
        [
            .. model.Subjects.Where(subject => Array.Exists(Starts.CellsOf(model, subject), cell => !model.Kernel[cell.State].IsAbsorbing)),
        ];
        double? now =
            asOf is Moment given ? data.Grid.ToRaw(given, Option.AsOf)
            : data.Grid.IsDated ? data.Latest
            : null;
        Members =
        [
            .. open.Select(subject =>
                (
                    subject,
                    Array.ConvertAll(Starts.CellsOf(model, subject), cell =>
                        cell with
                        {
                            Delay = now is double time ? DelayOf(subject, time, data.Grid) : 0,
                        }
                    )
                )
            ),
        ];
        Parts =
        [
            .. model
                .Condense([.. open.Select(subject => (subject.Profile, subject.Weight))], MaxParts)
                .Select(set =>
                    Origin.Of(
                        set.Kernel,
                        set.Members.SelectMany(i => Members[i].Cells.Select(cell => cell with { Weight = cell.Weight * open[i].Weight }))
                    ) with
                    {
                        PositionsBySubject = model.Hidden is null ? null : [.. set.Members.Select(i => Members[i].Cells)],
                    }
                ),
        ];

        int carried = Members.Count(member => member.Cells[0].Delay > 0),
            ended = model.Subjects.Length - open.Length;
        notes.Add(
            new Note(
                $"{Words.Count(open.Length, "open subject")}{(ended > 0 ? $", leaving out {Words.Rounded(ended)} already in an absorbing state" : "")}. "
                    + (
                        now is double zero
                            ? $"Time 0 is {data.Grid.At(zero)}."
                            : "Each keeps its own clock: time 0 is its last row. --as-of sets one time for all."
                    )
            )
        );
        if (carried > 0)
        {
            notes.Add(
                new Note(
                    $"Carried {Words.Count(carried, "subject")} last seen before then forward to it by the model. If nothing changed in that time, say so with --until.",
                    IsWarning: 2 * carried > open.Length
                )
            );
        }
    }

    public (Subject Subject, Position[] Cells)[] Members { get; }

    /// <summary>Like subjects together, each cell weighted by their number.</summary>
    public Origin[] Parts { get; }

    /// <summary>Where the members that have exactly this kernel stand.</summary>
    public IEnumerable<Position> CellsOf(SemiMarkovModel model, StateHazards[] kernel) =>
        Shared(nameof(CellsOf), () => Members.ToLookup(member => model.KernelOf(member.Subject.Profile), member => member.Cells[0]))[
            kernel
        ];

    /// <summary>Asks a question of each member when its turn comes, once for all that stand alike.</summary>
    public Answer<(string Subject, Answer<TRow> Answer)> Each<TRow>(
        SemiMarkovModel model,
        Func<Start, Answer<TRow>> question,
        List<Note> notes
    )
    {
        const long MaxRowsHeld = 10_000_000;
        if (Array.Exists(Members, member => member.Subject.Id is null))
        {
            throw new SojournException(
                "--each needs the subjects' ids, and this model was saved with --no-subjects. Fit the data again without it."
            );
        }

        var answers = new Dictionary<(StateHazards[], object), Answer<TRow>>();
        long rowsHeld = 0;
        return new Answer<(string, Answer<TRow>)>(Members.Length, member => (Members[member].Subject.Id!, AnswerFor(member)), notes);

        Answer<TRow> AnswerFor(int member)
        {
            (StateHazards[] kernel, Position[] cells) = (model.KernelOf(Members[member].Subject.Profile), Members[member].Cells);
            object cell = cells.Length == 1 ? cells[0] : cells;
            lock (answers)
            {
                if (!answers.TryGetValue((kernel, cell), out Answer<TRow>? answer))
                {
                    if (rowsHeld > MaxRowsHeld)
                    {
                        answers.Clear();
                        rowsHeld = 0;
                    }

                    answer = answers[(kernel, cell)] = question(Start.Member(this, new Origin(kernel, cells)));
                    rowsHeld += answer.Count * (1 + ((answer.Count > 0 ? answer.EstimateAt(answer.Count - 1).Draws?.Length ?? 0 : 0) / 8L));
                }

                return answer;
            }
        }
    }

    /// <summary>Works something out once for all the members.</summary>
    public T Shared<T>(object key, Func<T> compute)
    {
        lock (shared)
        {
            return (T)(shared.TryGetValue(key, out object? value) ? value : shared[key] = compute())!;
        }
    }

    private static int DelayOf(Subject subject, double now, TimeGrid grid)
    {
        double steps = TimeGrid.RoundHalfUp(grid.Between(subject.Seen, now));
        string who = subject.Id is { Length: > 0 } id ? Words.Quote(id) : "a subject";
        return steps < 0
                ? throw new SojournException(
                    $"--as-of {grid.At(now)} is before the last row of {who}, at {grid.At(subject.Seen)}. To look from an earlier time, use --until."
                )
            : steps > Limits.MaxHorizonSteps
                ? throw new SojournException(
                    $"{grid.At(now)} is {Words.Count(steps, "step")} after the last row of {who}. Is --as-of mistyped?"
                )
            : (int)steps;
    }
}

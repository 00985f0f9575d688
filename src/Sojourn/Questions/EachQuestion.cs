using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>Asks a question of each open subject when its turn comes, and only once for all that stand alike.</summary>
internal sealed class EachQuestion<TRow>(Model model, OpenSubjects subjects, Func<Start, Answer<TRow>> question)
{
    /// <summary>The answers are forgotten when they hold more rows than this, which bounds the memory.</summary>
    private const long MaxRowsHeld = 10_000_000;

    /// <summary>So many kept draws take about the memory of one row.</summary>
    private const long DrawsPerRow = 8;

    private readonly Dictionary<(StateHazards[] Kernel, object Position), Answer<TRow>> answers = [];
    private long rowsHeld;

    public Answer<(string Subject, Answer<TRow> Answer)> Answer(List<Note> notes)
    {
        OpenSubject[] members = subjects.Members;
        if (members.Any(member => member.Subject.Id is null))
        {
            throw new SojournException(
                ErrorCode.NoSubjects,
                $"{Option.Each} needs the subjects' ids, and this model was saved with {Option.WithSubjects.Set(false)}. "
                    + $"Fit the data again without it."
            );
        }

        return new Answer<(string, Answer<TRow>)>(members.Length, i => (members[i].Subject.Id!, AnswerFor(members[i])), notes);
    }

    private static long SizeInRows(Answer<TRow> answer)
    {
        if (answer.Count == 0)
        {
            return 0;
        }

        int keptDraws = answer.EstimateAt(answer.Count - 1).Draws?.Length ?? 0;
        return answer.Count * (1 + (keptDraws / DrawsPerRow));
    }

    private Answer<TRow> AnswerFor(OpenSubject member)
    {
        StateHazards[] kernel = model.KernelOf(member.Subject.Profile);

        // A single position is compared by value. An array is compared by reference, and so is shared with nobody.
        object position = member.Positions.Length == 1 ? member.Positions[0] : member.Positions;
        lock (answers)
        {
            if (answers.TryGetValue((kernel, position), out Answer<TRow>? known))
            {
                return known;
            }

            if (rowsHeld > MaxRowsHeld)
            {
                answers.Clear();
                rowsHeld = 0;
            }

            Answer<TRow> answer = question(Start.OneOf(subjects, new Origin(kernel, member.Positions)));
            answers[(kernel, position)] = answer;
            rowsHeld += SizeInRows(answer);
            return answer;
        }
    }
}

using Sojourn.Diagnostics;

namespace Sojourn.Questions;

/// <summary>
/// Asks a question of each open subject when its turn comes, and only once for all that stand alike. Any thread may read the answers.
/// </summary>
internal sealed class EachQuestion<TRow>
{
    /// <summary>The answers are forgotten when they hold more rows than this, which bounds the memory.</summary>
    private const long MaxRowsHeld = 2_000_000;

    /// <summary>So many kept draws take about the memory of one row.</summary>
    private const long DrawsPerRow = 8;

    private readonly OpenSubjects subjects;
    private readonly Func<Start, Answer<TRow>> question;

    // By member: what it has in common with those that get the same answer, or null if no other does.
    private readonly object?[] sharedKeys;

    private readonly Dictionary<object, Lazy<Answer<TRow>>> answers = [];
    private long rowsHeld;

    /// <param name="subjects">The subjects.</param>
    /// <param name="question">The question.</param>
    /// <param name="variantOf">Where the question differs between subjects, a value that is equal for those for which it does not.</param>
    public EachQuestion(OpenSubjects subjects, Func<Start, Answer<TRow>> question, Func<Start, object>? variantOf)
    {
        this.subjects = subjects;
        this.question = question;

        object[] keys = Array.ConvertAll(subjects.Members, member => KeyOf(member, variantOf?.Invoke(Start.OneOf(subjects, member))));
        Dictionary<object, int> uses = keys.CountBy(key => key).ToDictionary();
        sharedKeys = Array.ConvertAll(keys, key => uses[key] > 1 ? key : null);
    }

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

        return new Answer<(string, Answer<TRow>)>(members.Length, i => (members[i].Subject.Id!, AnswerFor(i)), notes);
    }

    private object KeyOf(OpenSubject member, object? variant)
    {
        // A single position is compared by value. An array is compared by reference, and so is shared with nobody.
        object position = member.Positions.Length == 1 && subjects.StandAlike ? member.Positions[0] : member.Positions;
        return (member.Subject.Profile, position, variant);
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

    private Answer<TRow> AnswerFor(int member)
    {
        var start = Start.OneOf(subjects, subjects.Members[member]);
        if (sharedKeys[member] is not object key)
        {
            return question(start);
        }

        Lazy<Answer<TRow>>? answer;
        lock (answers)
        {
            if (!answers.TryGetValue(key, out answer))
            {
                if (Interlocked.Read(ref rowsHeld) > MaxRowsHeld)
                {
                    answers.Clear();
                    Interlocked.Exchange(ref rowsHeld, 0);
                }

                // In this mode a failure is not remembered, so a cancelled question can be asked again.
                answer = new Lazy<Answer<TRow>>(() => AskAndCount(start), LazyThreadSafetyMode.PublicationOnly);
                answers[key] = answer;
            }
        }

        return answer.Value;
    }

    private Answer<TRow> AskAndCount(Start start)
    {
        Answer<TRow> answer = question(start);
        Interlocked.Add(ref rowsHeld, SizeInRows(answer));
        return answer;
    }
}

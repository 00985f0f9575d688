using Sojourn;

namespace ScoringService;

/// <summary>The answer for one subject, with what was assumed in giving it.</summary>
internal sealed record ReachResponse(string Id, ResponseRow[] Rows, ResponseNote[] Notes)
{
    public static ReachResponse Of(string id, Answer<ReachRow> answer) =>
        new(
            id,
            [.. answer.Select(row => new ResponseRow(row.Time, row.Mean, row.Lower, row.Upper))],
            [.. answer.Notes.Select(note => new ResponseNote(note.Code, note.Text, note.IsWarning))]
        );
}

/// <summary>The probability of having reached the states by a time, and its 95% credible interval.</summary>
internal sealed record ResponseRow(double Time, double Mean, double Lower, double Upper);

internal sealed record ResponseNote(string? Code, string Text, bool IsWarning);

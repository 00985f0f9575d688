namespace Sojourn.Cli.Flags;

/// <summary>The flags that say where a question starts.</summary>
internal sealed class StartFlags
{
    private readonly Flag from = new("--from", "STATE", "Start a new subject in this state.");
    private readonly Flag elapsed = new("--elapsed", "T", "How long it has been there already.");
    private readonly Flag subject = new(
        "--subject",
        "ID",
        "Start from where a subject of the data stands. With no start, a cohort starts as its subjects did."
    );

    public Flag[] Flags => [from, elapsed, subject];

    public Start? Start(Call call)
    {
        if (call.Text(from) is string state)
        {
            call.Forbid(subject, "and --from both say where to start. Give one.");
            return Sojourn.Start.From(state, call.Length(elapsed) ?? default);
        }

        call.Forbid(elapsed, "needs --from STATE. A subject's own time in its state is known from the data.");
        return call.Text(subject) is string id ? Sojourn.Start.Subject(id) : null;
    }
}

namespace Sojourn.Cli.Flags;

/// <summary>The flags that say where a question starts.</summary>
internal sealed class StartFlags
{
    private readonly Flag from = Flag.Value("--from", "STATE", "Start a new subject in this state.");
    private readonly Flag elapsed = Flag.Value("--elapsed", "T", "How long it has been there already.");
    private readonly Flag subject = Flag.Value(
        "--subject",
        "ID",
        "Start from where a subject of the data stands. With no start, a cohort starts as its subjects did."
    );

    public Flag[] Flags => [from, elapsed, subject];

    /// <summary>The start, or null where it is left to the model.</summary>
    public Start? Read(Call call)
    {
        if (call.Text(from) is string state)
        {
            call.Forbid(subject, "and --from both say where to start. Give one.");
            return Start.From(state, call.Length(elapsed) ?? default);
        }

        call.Forbid(elapsed, "needs --from STATE. A subject's own time in its state is known from the data.");
        return call.Text(subject) is string id ? Start.Subject(id) : null;
    }
}

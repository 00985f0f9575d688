namespace Sojourn.Cli;

/// <summary>A question from a start, which may be asked of each subject in turn.</summary>
internal abstract class QuestionCommand : SojournCommand
{
    private readonly StartFlags start = new();
    private readonly Flag each = new("--each", null, "Answer for every open subject, with an id column.");

    public sealed override IEnumerable<FlagGroup> Flags =>
        [new("The question", [.. Own, .. start.Flags, each, AsOf, .. Rare]), Output.Group, Draws.Group, .. Model.Groups];

    /// <summary>The flags of this question alone.</summary>
    protected abstract Flag[] Own { get; }

    protected virtual Flag[] Rare => [];

    protected void Ask<TRow>(Call call, Form<TRow> form, Func<SemiMarkovModel, Start?, Duration?, DrawOptions, Answer<TRow>> question)
    {
        (Start? from, Duration? horizon, DrawOptions options, Action<Sheet> write) = (start.Start(call), call.Length(Horizon), Draws.Options(call), Output.Writer(call));
        Moment? asOf = Model.Moment(call, AsOf);
        if (from is not null)
        {
            call.Forbid(each, "asks of every open subject, so it takes no --from or --subject.");
        }

        if (!call.Has(each))
        {
            call.Forbid(AsOf, "applies only with --each.");
        }

        SemiMarkovModel model = Model.Load(call);
        if (!call.Has(each))
        {
            write(form.Of(model, question(model, from, horizon, options), options.KeepDraws));
            return;
        }

        var subjects = model.Each(member => question(model, member, horizon, options with { Progress = null }), asOf);
        call.Terminal.Hold([.. subjects.Notes, .. subjects.Count > 0 ? subjects[0].Answer.Notes : []]);
        write(Sheet.Stack("id", form.Columns(options.KeepDraws), subjects.Select(subject => (subject.Subject, form.Of(subject.Answer, options.KeepDraws))), call.Terminal));
    }
}

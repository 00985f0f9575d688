using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;

namespace Sojourn.Cli.Commands;

/// <summary>A question from a start, which may be asked of each subject or each group in turn.</summary>
internal abstract class QuestionCommand(bool hasChart = false) : SojournCommand(hasChart)
{
    private readonly StartFlags start = new();
    private readonly Flag each = new("--each", null, "Answer for every open subject, with an id column.");

    public sealed override IEnumerable<FlagGroup> Flags =>
        [
            new("The question", [.. Own, .. start.Flags, each, AsOf, Given.Given, Given.Overall, Versus, .. Rare]),
            Output.Group,
            Draws.Group,
            .. Model.Groups,
        ];

    /// <summary>The flags of this question alone.</summary>
    protected abstract Flag[] Own { get; }

    protected virtual Flag[] Rare => [];

    protected Flag Versus { get; } =
        new("--versus", "X=60", "Give the difference from these other values, or this other group, with its band.", repeats: true);

    protected void Ask<TRow>(Call call, Form<TRow> form, Func<SemiMarkovModel, Start?, Duration?, DrawOptions, Answer<TRow>> question)
    {
        (Start? from, Duration? horizon, DrawOptions options, Action<Sheet> write) = (
            start.Start(call),
            call.Length(Horizon),
            Draws.Options(call),
            Output.Writer(call)
        );
        Moment? asOf = Model.Moment(call, AsOf);
        call.Forbid(each, "asks of every open subject, so it takes no --from or --subject.", when: from is not null);
        call.Forbid(AsOf, "applies only with --each.", when: !call.Has(each));
        call.Forbid(Versus, "compares new subjects, so it takes no --each or --subject.", when: call.Has(each) || from?.Id is not null);

        SemiMarkovModel model = Given.Apply(call, Model.Load(call));
        SayUnit(call, model);
        horizon ??=
            model.Model.Covariates is not null && Own.Contains(Horizon) && (model.Groups.Count > 0 || call.Has(Versus))
                ? CommonHorizon(call, model, from)
                : default(Duration?);
        write(Given.ByGroup(call, model, from, group => call.Has(each) ? Each(group) : form.Of(group, One(group), options.KeepDraws)));

        Answer<TRow> One(SemiMarkovModel group)
        {
            if (!call.Has(Versus))
            {
                return question(group, from, horizon, options);
            }

            SemiMarkovModel other = group.Given(call.Pairs(Versus, '=').Select(pair => (pair.Left, (object)pair.Right)));
            call.Terminal.Hold([.. other.Notes, new Note("Each figure is the difference from that under --versus.")]);
            return question(group, from, horizon, options with { KeepDraws = true })
                .Minus(question(other, from, horizon, options with { KeepDraws = true }), options.Level);
        }

        Sheet Each(SemiMarkovModel group)
        {
            var subjects = group.Each(member => question(group, member, horizon, options with { Progress = null }), asOf);
            return Sheet.Stack(
                "id",
                form.Columns(options.KeepDraws),
                subjects.Select(subject => (subject.Subject, form.Of(subject.Answer, options.KeepDraws))),
                call.Terminal
            ) with
            {
                Notes = [.. subjects.Notes, .. subjects.Count > 0 ? subjects[0].Answer.Notes : []],
            };
        }
    }
}

using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;

namespace Sojourn.Cli.Commands;

/// <summary>A call to the library that answers for one model from one start.</summary>
internal delegate Answer<TRow> Question<TRow>(SemiMarkovModel model, Start? start, Duration? horizon, DrawOptions options);

/// <summary>A command that asks a question from a start. It may be asked of each subject or each group in turn.</summary>
internal abstract class QuestionCommand(bool hasChart = false) : SojournCommand(hasChart)
{
    private readonly StartFlags startFlags = new();
    private readonly Flag each = Flag.Switch("--each", "Answer for every open subject, with an id column.");

    public sealed override IEnumerable<FlagGroup> FlagGroups =>
        [
            new("The question", [.. OwnFlags, .. startFlags.Flags, each, AsOf, Given.Values, Given.Overall, Versus, .. RareFlags]),
            Output.Group,
            Draws.Group,
            .. Model.Groups,
        ];

    /// <summary>The flags of this question that help lists before the shared ones.</summary>
    protected abstract Flag[] OwnFlags { get; }

    /// <summary>Those that it lists after them.</summary>
    protected virtual Flag[] RareFlags => [];

    protected Flag Versus { get; } =
        Flag.List("--versus", "X=60", "Give the difference from these other values, or this other group, with its band.");

    /// <summary>Reads the shared flags, loads the model, asks the question as the flags say, and writes the result.</summary>
    protected void Ask<TRow>(Call call, AnswerFormat<TRow> format, Question<TRow> question)
    {
        Start? start = startFlags.Read(call);
        Duration? horizon = call.Length(Horizon);
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);
        Moment? asOf = Model.ReadMoment(call, AsOf);
        call.Forbid(each, "asks of every open subject, so it takes no --from or --subject.", when: start is not null);
        call.Forbid(AsOf, "applies only with --each.", when: !call.Has(each));
        call.Forbid(Versus, "compares new subjects, so it takes no --each or --subject.", when: call.Has(each) || start?.Id is not null);

        SemiMarkovModel model = LoadGivenModel(call);
        NoteUnit(call, model);
        if (horizon is null && NeedsSharedHorizon(call, model))
        {
            horizon = ChooseSharedHorizon(call, model, start);
        }

        destination.Write(Given.AskByGroup(call, model, start, AskGroup));

        Sheet AskGroup(SemiMarkovModel group)
        {
            if (call.Has(each))
            {
                // The subjects' answers are computed one by one, so the progress of each would mean nothing.
                DrawOptions quiet = options with { Progress = null };
                return AskEachSubject(call, group, subject => question(group, subject, horizon, quiet), asOf, format, options.KeepDraws);
            }

            Answer<TRow> answer = call.Has(Versus)
                ? AskDifference(call, group, question, start, horizon, options)
                : question(group, start, horizon, options);
            return format.ToSheetWithCharts(group, answer, options.KeepDraws);
        }
    }

    private static Sheet AskEachSubject<TRow>(
        Call call,
        SemiMarkovModel model,
        Func<Start, Answer<TRow>> question,
        Moment? asOf,
        AnswerFormat<TRow> format,
        bool everyDraw
    )
    {
        Answer<(string Subject, Answer<TRow> Answer)> answers = model.Each(question, asOf);
        IEnumerable<NamedSheet> sheets = answers.Select(own => new NamedSheet(own.Subject, format.ToSheet(own.Answer, everyDraw)));

        // The first answer holds the notes that all share, such as the horizon that was chosen.
        IReadOnlyList<Note> sharedNotes = answers.Count > 0 ? answers[0].Answer.Notes : [];
        Sheet stacked = SheetStack.Of("id", format.Columns(everyDraw), sheets, call.Terminal);
        return stacked with { Notes = [.. answers.Notes, .. sharedNotes] };
    }

    private bool NeedsSharedHorizon(Call call, SemiMarkovModel model)
    {
        bool asksSeveralModels = model.Covariates is not null && (model.Groups.Count > 0 || call.Has(Versus));
        return asksSeveralModels && OwnFlags.Contains(Horizon);
    }

    private Answer<TRow> AskDifference<TRow>(
        Call call,
        SemiMarkovModel model,
        Question<TRow> question,
        Start? start,
        Duration? horizon,
        DrawOptions options
    )
    {
        SemiMarkovModel other = GivenFlags.WithValuesOf(Versus, call, model);
        call.Terminal.Hold(other.Notes);
        call.Terminal.Hold(new Note(NoteCode.Meaning, $"Each figure is the difference from that under --versus."));

        // The band comes from the differences draw by draw.
        DrawOptions keepingDraws = options with { KeepDraws = true };
        Answer<TRow> own = question(model, start, horizon, keepingDraws);
        Answer<TRow> theirs = question(other, start, horizon, keepingDraws);
        return own.Minus(theirs, options.Level);
    }
}

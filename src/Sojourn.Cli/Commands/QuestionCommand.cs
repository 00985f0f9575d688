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
            new("The question", [.. OwnFlags, .. startFlags.Flags, each, Model.New, At.Flag, AsOf, .. CovariateFlags, .. RareFlags]),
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

    private Flag[] CovariateFlags => [Given.Values, Given.Overall, Versus, Model.Scenario, .. WhatIfs.Flags, Difference];

    /// <summary>Whether answers need one horizon to have the same rows. Where they do not, each chooses the one that it needs.</summary>
    protected virtual bool RowsDependOnHorizon(Call call) => OwnFlags.Contains(Horizon);

    /// <summary>Reads the shared flags, loads the model, asks the question as the flags say, and writes the result.</summary>
    protected void Ask<TRow>(Call call, AnswerFormat<TRow> format, Question<TRow> question)
    {
        Start? start = startFlags.Read(call);
        Duration? horizon = call.Length(Horizon);
        DrawOptions options = Draws.Read(call);
        Destination destination = Output.Read(call);
        Moment? asOf = Model.ReadMoment(call, AsOf);
        bool isOfEach = call.Has(each) || (call.Has(Model.New) && start is null);
        call.Forbid(each, "asks of every open subject, so it takes no --from or --subject.", when: start is not null);
        call.Forbid(Model.New, "and --from both say where to start. Give one.", when: start?.State is not null);
        call.Forbid(Difference, "and --versus both ask for a difference. Give one.", when: call.Has(Versus));
        call.Forbid(Versus, "compares new subjects, so it takes no --each or --subject.", when: isOfEach || start?.Id is not null);
        ChosenTimes? times = ReadChosenTimes(call, isOfEach);

        SemiMarkovModel model = LoadGivenModel(call, asked: times?.AskedColumns);
        WhatIf whatIf = ReadWhatIf(call, model);
        if (!isOfEach)
        {
            model = WithTimeZero(call, model, start, asOf);
        }

        NoteUnit(call, model);
        if (horizon is null && times is null && NeedsSharedHorizon(call, model))
        {
            horizon = ChooseSharedHorizon(call, model, start);
        }

        destination.Write(Given.AskByGroup(call, model, start, isOfEach ? AskEachSubject : AskOnce));

        Answer<TRow> AskAtTimes(SemiMarkovModel group, Start? from, Duration? usualHorizon, DrawOptions drawing)
        {
            if (times is null)
            {
                return question(group, from, usualHorizon, drawing);
            }

            return format.AnswerAt(times.For(group, from, asOf), last => question(group, from, last, drawing));
        }

        Sheet AskOnce(SemiMarkovModel group)
        {
            SemiMarkovModel changed = whatIf.Apply(group);
            Answer<TRow> answer = call.Has(Versus)
                ? AskDifference<TRow>(call, changed, AskAtTimes, start, horizon, options)
                : whatIf.Ask(group, changed, options, (asked, drawing) => AskAtTimes(asked, start, horizon, drawing));
            return format.ToSheetWithCharts(group, answer, options.KeepDraws);
        }

        Sheet AskEachSubject(SemiMarkovModel group)
        {
            // The subjects' answers are computed one by one, so the progress of each would mean nothing.
            DrawOptions quiet = options with { Progress = null };
            SemiMarkovModel changed = whatIf.Apply(group);
            object TimesOf(Start subject) => string.Join(' ', times.For(group, subject, asOf));
            Answer<(string Subject, Answer<TRow> Answer)> answers = group.AskEach(
                subject => whatIf.Ask(group, changed, quiet, (asked, drawing) => AskAtTimes(asked, subject, horizon, drawing)),
                asOf,
                times?.DifferBySubject == true ? TimesOf : null,
                needsOneDate: times?.Column is not null,
                out bool takeFastPath
            );

            // A full calculation has threads of its own.
            int? threads = takeFastPath && options.LeavesDrawsOpen && !whatIf.WantsDifference ? options.Threads : 1;
            bool everyDraw = options.KeepDraws;
            return EachSubject.Stack(call, answers, format.Columns(everyDraw), own => format.ToSheet(own, everyDraw), threads);
        }
    }

    private bool NeedsSharedHorizon(Call call, SemiMarkovModel model)
    {
        bool asksSeveralModels = model.Covariates is not null && (model.Groups.Count > 0 || call.Has(Versus));
        return (asksSeveralModels || call.Has(Difference)) && RowsDependOnHorizon(call);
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

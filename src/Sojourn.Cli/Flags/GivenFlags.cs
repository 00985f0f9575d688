using Sojourn.Cli.Output;

namespace Sojourn.Cli.Flags;

/// <summary>The flags that say which covariates or groups a question is about.</summary>
internal sealed class GivenFlags
{
    public Flag Values { get; } =
        Flag.List("--given", "X=70,Y=F", "Values of covariates, or a group. Those left out are averaged over the subjects.");

    public Flag Overall { get; } = Flag.Switch("--overall", "With --by, one answer for all groups together, in place of one for each.");

    /// <summary>The model for subjects with the values that a flag gives, such as X=70,Y=F.</summary>
    public static SemiMarkovModel WithValuesOf(Flag flag, Call call, SemiMarkovModel model) =>
        model.Given(call.Pairs(flag, '=').Select(pair => (pair.Left, (object)pair.Right)));

    public SemiMarkovModel Apply(Call call, SemiMarkovModel model)
    {
        SemiMarkovModel given = call.Has(Values) ? WithValuesOf(Values, call, model) : model;
        call.Forbid(Overall, "needs several groups: fit with --by, and name none in --given.", when: given.Groups.Count == 0);
        call.Terminal.Hold(given.Notes);
        return given;
    }

    /// <summary>Asks once, or for a model with groups once for each, under a group column. A subject is asked in its own group.</summary>
    public Sheet AskByGroup(Call call, SemiMarkovModel model, Start? start, Func<SemiMarkovModel, Sheet> ask)
    {
        if (model.Covariates?.GroupColumn is not string groupColumn || call.Has(Overall))
        {
            return ask(model);
        }

        if (model.Groups.Count == 0)
        {
            string givenGroup = model.Covariates.Given[groupColumn];
            return SheetStack.OfGroups([new NamedSheet(givenGroup, ask(model))], call.Terminal);
        }

        IReadOnlyList<string> groups = start?.Id is string id ? [model.GroupOf(id)] : model.Groups;
        NamedSheet[] sheets = [.. groups.Select(group => new NamedSheet(group, ask(model.Group(group))))];
        return SheetStack.OfGroups(sheets, call.Terminal);
    }
}

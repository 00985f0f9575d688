using Sojourn.Cli.Output;
using Sojourn.Questions;

namespace Sojourn.Cli.Flags;

/// <summary>The flag that says whom a question is about, and the asking of it for each group.</summary>
internal sealed class GivenFlags
{
    public Flag Given { get; } =
        new("--given", "X=70,Y=F", "Values of covariates, or a group. Those left out are averaged over the subjects.", repeats: true);

    public Flag Overall { get; } = new("--overall", null, "With --by, one answer for all groups together, in place of one for each.");

    public SemiMarkovModel Apply(Call call, SemiMarkovModel model)
    {
        model = call.Has(Given) ? model.Given(call.Pairs(Given, '=').Select(pair => (pair.Left, (object)pair.Right))) : model;
        call.Forbid(Overall, "needs several groups: fit with --by, and name none in --given.", when: model.Groups.Count == 0);
        call.Terminal.Hold(model.Notes);
        return model;
    }

    /// <summary>One sheet, or for a model with groups one per group under a group column. Of a subject, only its own group is asked.</summary>
    public Sheet ByGroup(Call call, SemiMarkovModel model, Start? start, Func<SemiMarkovModel, Sheet> ask)
    {
        if (model.Model.Covariates?.GroupColumn is not string by || call.Has(Overall))
        {
            return ask(model);
        }

        string[] groups =
            model.Groups.Count == 0 ? [model.Model.Covariates.Given[by]]
            : start?.Id is string id ? [model.Data!.Profiles.GroupOf(Starts.FindSubject(model.Model, id).Profile)]
            : [.. model.Groups];
        Sheet[] sheets = [.. groups.Select(group => ask(model.Groups.Count == 0 ? model : model.Group(group)))];
        HashSet<Note> common = [.. sheets.Select(sheet => sheet.Notes).Aggregate((a, b) => a.Intersect(b).ToList())];
        IEnumerable<(string, Sheet)> parts = groups.Zip(sheets, (group, sheet) =>
            (
                group,
                sheet with
                {
                    Notes = sheet
                        .Notes.Where(note => common.Contains(note) || groups.Length <= 8)
                        .Select(note => common.Contains(note) ? note : note with { Template = $"{group}: {note.Template}" }),
                }
            )
        );
        return Sheet.Stack("group", sheets[0].Columns, parts, call.Terminal) with
        {
            Notes = common,
            Chart = sheets[0].Chart is null
                ? null
                : () =>
                    [.. groups.Zip(sheets).SelectMany(group => group.Second.Chart!().Select(chart => chart with { Title = group.First }))],
        };
    }
}

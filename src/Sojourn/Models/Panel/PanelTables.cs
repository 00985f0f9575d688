using Sojourn.Covariates;
using Sojourn.Estimation;
using Sojourn.Smoothing;
using Sojourn.Wording;

namespace Sojourn.Models.Panel;

/// <summary>The log hazard ratios of a panel model.</summary>
internal static class PanelTables
{
    /// <summary>Each term's per unit of its covariate, and then each later group's relative to the first.</summary>
    public static Answer<EffectRow> Effects(PanelModel model, DrawOptions options)
    {
        PanelTerms terms = model.Terms;
        Design design = terms.Design;
        List<(string Name, Entry[] Row)> effects = [];
        foreach ((int index, Term term) in design.Terms.Index())
        {
            effects.Add((term.Name, [new Entry(terms.ColumnOfCovariate(index), 1 / term.Scale)]));
        }

        foreach ((int index, string group) in design.GroupNames.Index().Skip(1))
        {
            effects.Add(
                ($"{design.GroupColumn}={group}", [new Entry(terms.ColumnOfGroup(index), 1), new Entry(terms.ColumnOfGroup(0), -1)])
            );
        }

        return Tabulate(model, effects, options, (from, to, name, effect) =>
            new EffectRow(from, to, name, effect.Mean, effect.Lower, effect.Upper)
        );
    }

    /// <summary>The clock's at the first step of each rung, relative to its average over them.</summary>
    public static Answer<ContextRow> Clock(PanelModel model, DrawOptions options)
    {
        PanelTerms terms = model.Terms;
        Entry[][] rungs = [.. Enumerable.Range(0, terms.ClockRungOf(terms.Scales.Longest) + 1).Select(terms.ClockRow)];
        Entry[] lessAverage = [.. rungs.SelectMany(row => row).Select(entry => entry with { Value = -entry.Value / rungs.Length })];
        string TimeOf(int rung) => Words.Number(model.Grid.Time(1 + (rung * terms.ClockRungWidth)));
        List<(string Name, Entry[] Row)> effects = [.. rungs.Select((row, rung) => (TimeOf(rung), row.Concat(lessAverage).ToArray()))];
        return Tabulate(model, effects, options, (from, to, at, effect) =>
            new ContextRow(from, to, "clock", at, effect.Mean, effect.Lower, effect.Upper)
        );
    }

    private static Answer<TRow> Tabulate<TRow>(
        PanelModel model,
        List<(string Name, Entry[] Row)> effects,
        DrawOptions options,
        Func<string, string, string, Estimate, TRow> toRow
    )
    {
        PanelPosterior posterior = model.Posterior;
        var rows = new AnswerBuilder<TRow>();
        foreach ((int state, string from) in model.States.Index())
        {
            foreach ((int exit, int to) in model.Terms.Exits[state].Index())
            {
                int transition = model.Terms.FirstTransition[state] + exit;
                foreach ((string name, Entry[] row) in effects)
                {
                    Estimate effect = posterior.Of(point => Entry.Dot(row, posterior.BlockOf(point, transition)), options);
                    rows.Add(effect, estimate => toRow(from, model.States[to], name, estimate));
                }
            }
        }

        return rows.Build([]);
    }
}

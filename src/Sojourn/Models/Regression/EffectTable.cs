using Sojourn.Covariates;
using Sojourn.Estimation;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>The log hazard ratio of each term and each group on each transition.</summary>
internal static class EffectTable
{
    public static Answer<EffectRow> Of(RegressionModel model, DrawOptions options, CancellationToken cancellation)
    {
        Design design = model.View.Design;
        IEnumerable<string> groupNames = design.GroupNames.Skip(1).Select(group => $"{design.GroupColumn}={group}");
        string[] names = [.. design.Terms.Select(term => term.Name), .. groupNames];

        var rows = new AnswerBuilder<EffectRow>();
        for (int state = 0; state < model.States.Count; state++)
        {
            foreach (TransitionPosterior transition in model.View.Posteriors[state]?.Transitions ?? [])
            {
                string from = model.States[state];
                string to = model.States[model.Kernel[state].Exits[transition.Fit.Exit]];
                Estimate[] effects = EstimateEffects(design, transition, state, options, cancellation);
                for (int effect = 0; effect < effects.Length; effect++)
                {
                    string name = names[effect];
                    rows.Add(effects[effect], estimate => new EffectRow(from, to, name, estimate.Mean, estimate.Lower, estimate.Upper));
                }
            }
        }

        return rows.Build([]);
    }

    private static Estimate[] EstimateEffects(
        Design design,
        TransitionPosterior transition,
        int state,
        DrawOptions options,
        CancellationToken cancellation
    )
    {
        Estimate[] effects = DrawEngine.Run(new TransitionEffects(design, transition, state), options, cancellation);

        // A coefficient's posterior mean needs no draws.
        for (int term = 0; term < design.Terms.Length; term++)
        {
            effects[term] = effects[term].WithExactMean(transition.Fit.Beta[term] / design.Terms[term].Scale);
        }

        return effects;
    }

    /// <summary>The coefficients per unit of their covariates, and then each later group's log factor minus the first group's.</summary>
    private sealed class TransitionEffects(Design design, TransitionPosterior transition, int state) : Estimand
    {
        private const double ScratchDoublesPerGroup = 100;

        public override int CellCount => design.Terms.Length + Math.Max(0, design.Groups.Length - 1);

        public override bool IsUncertain => true;

        public override double ScratchDoubles => ScratchDoublesPerGroup * design.Groups.Length;

        public override Evaluator<V> CreateEvaluator<V>(bool atMeans)
        {
            Group[] groups = design.Groups.Length > 0 ? design.Groups : [Group.Shared];
            BaselineDraw<V>[] baselines = Array.ConvertAll(groups, group => new BaselineDraw<V>(transition, group, atMeans));
            return new EffectsEvaluator<V>(design.Terms, baselines, state);
        }
    }

    private sealed class EffectsEvaluator<V>(Term[] terms, BaselineDraw<V>[] baselines, int state) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            foreach (BaselineDraw<V> baseline in baselines)
            {
                baseline.Begin(batch, state);
            }

            BaselineDraw<V> reference = baselines[0];
            for (int term = 0; term < terms.Length; term++)
            {
                cells[term] = reference.Beta[term] / terms[term].Scale;
            }

            for (int group = 1; group < baselines.Length; group++)
            {
                cells[terms.Length + group - 1] = V.Log(baselines[group].Factor) - V.Log(reference.Factor);
            }
        }
    }
}

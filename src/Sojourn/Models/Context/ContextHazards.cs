using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>One subject's competing hazards in one state. Exit j has the intensity exp(ηⱼ), where ηⱼ is the sum of its terms.</summary>
/// <param name="posterior">The state's posterior.</param>
/// <param name="dates">The dates under the series or the scenario, where there are any.</param>
/// <param name="outlook">The subject's date and covariates.</param>
/// <param name="factors">Its own factor on each exit, or null if it has none.</param>
internal sealed class ContextHazards(StatePosterior posterior, DateAxis? dates, Outlook outlook, OwnFactor[]? factors)
    : StateHazards(posterior.Pooled.Exits, channels: posterior.Transitions.Length)
{
    /// <summary>By segment of the outlook and then by interval, the subject's entries. Each is made when it is first needed.</summary>
    private readonly Entry[]?[] rows = new Entry[outlook.Profiles.Length * posterior.Design.Subject.IntervalCount][];

    public override Uncertainty Uncertainty => Uncertainty.Mixed;

    public override bool IsStationary => false;

    public override bool DependsOnPreviousState => posterior.DependsOnPreviousState;

    public override int TransitionsCounted => posterior.CountsTransitions ? SubjectAxis.TransitionsCounted : 0;

    public override RiskTable? Risk => posterior.Pooled.Risk;

    public override bool HasExactPredictive => false;

    private SubjectAxis Axis => posterior.Design.Subject;

    private Outlook Outlook => outlook;

    /// <summary>One more open stay is not learned from, as for a new subject.</summary>
    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) => this;

    public override HazardDraw<V> CreateDraw<V>(DrawScope scope)
    {
        SharedDraws<TransitionDraw<V>> DrawsOf(TransitionPosterior transition) =>
            scope.Share((transition, dates), memory => new TransitionDraw<V>(transition, dates, scope.AtMeans, memory));

        SharedDraws<TransitionDraw<V>>[] shared = scope.GetOrCreate(posterior, () => Array.ConvertAll(posterior.Transitions, DrawsOf));
        return new Draw<V>(this, shared, factors, scope.AtMeans);
    }

    private Entry[] RowOf(int place)
    {
        if (rows[place] is Entry[] known)
        {
            return known;
        }

        (int segment, int interval) = Math.DivRem(place, Axis.IntervalCount);
        var row = new List<Entry>();
        Axis.EncodeProfile(outlook.Profiles[segment].Profile, interval, row);
        rows[place] = [.. row];
        return rows[place]!;
    }

    private sealed class Draw<V>(ContextHazards source, SharedDraws<TransitionDraw<V>>[] shared, OwnFactor[]? factors, bool atMeans)
        : HazardDraw<V>(source)
        where V : unmanaged, ILanes<V>
    {
        /// <summary>The place of a subject's factor in its own random stream.</summary>
        private const int FactorNumber = 0;

        private readonly TransitionDraw<V>[] transitions = new TransitionDraw<V>[shared.Length];

        // By exit: the subject's own factor, and its whole hazard ratio under the row that was last used.
        private readonly V[] ownFactors = new V[shared.Length];
        private readonly V[] ratios = new V[shared.Length];
        private int? rowOfRatios;

        public override void Begin(DrawBatch batch, int state)
        {
            rowOfRatios = null;
            for (int exit = 0; exit < transitions.Length; exit++)
            {
                transitions[exit] = shared[exit].For(batch);
                transitions[exit].Begin(batch, state, exit);
                ownFactors[exit] = factors is null ? 1.0 : DrawFactor(factors[exit], transitions[exit]);
                if (source.Outlook.Profiles[0].Profile.Group == Group.Unseen)
                {
                    ownFactors[exit] *= V.Exp(transitions[exit].NewGroupEffect);
                }
            }
        }

        public override void Intensities(int first, int count, in StayContext context, Span<V> intensities)
        {
            Outlook outlook = source.Outlook;
            SubjectAxis axis = source.Axis;
            StayContext dated = context with { EntryTime = outlook.Date + context.EntryTime };
            int done = 0;
            while (done < count)
            {
                int step = first + done;
                int segment = outlook.SegmentAt(context.EntryTime + step);
                int interval = axis.IntervalOf(step, context.UnknownStart);
                int length = Math.Min(count - done, outlook.StepsLeft(segment, context.EntryTime + step));
                length = Math.Min(length, axis.LastStepOf(interval) - step + 1);
                UseRow((segment * axis.IntervalCount) + interval);
                for (int exit = 0; exit < transitions.Length; exit++)
                {
                    transitions[exit].Fill(ratios[exit], dated, step, intensities.Slice((exit * count) + done, length));
                }

                done += length;
            }
        }

        public override V Hazards(int step, in StayContext context, Span<V> hazards)
        {
            Intensities(step, count: 1, context, hazards);
            return CompetingRisks.ToHazards(hazards);
        }

        public override V MeanResidualLife(int age, in V wanted, Span<V> eventual) => throw new NotSupportedException();

        private V DrawFactor(OwnFactor factor, TransitionDraw<V> transition)
        {
            if (atMeans || double.IsInfinity(factor.Shape))
            {
                return factor.Mean;
            }

            V keys = V.AddBits(transition.Keys, V.FromBits(source.Outlook.Key));
            return DirichletSampler.Gamma<V>(keys, FactorNumber, factor.Shape) * (factor.Mean / factor.Shape);
        }

        private void UseRow(int place)
        {
            if (rowOfRatios == place)
            {
                return;
            }

            rowOfRatios = place;
            Entry[] row = source.RowOf(place);
            for (int exit = 0; exit < ratios.Length; exit++)
            {
                ratios[exit] =
                    row.Length == 0 ? ownFactors[exit] : ownFactors[exit] * TransitionDraw<V>.ToRatio(transitions[exit].LogRatio(row));
            }
        }
    }
}

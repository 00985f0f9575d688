using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Panel;

/// <summary>The competing hazards of one state for subjects with one profile. Each draw takes one of the posterior's samples.</summary>
/// <param name="posterior">The samples.</param>
/// <param name="state">The state.</param>
/// <param name="profile">The subjects' covariates and group.</param>
/// <param name="risk">The expected stays in the state.</param>
/// <param name="followsClock">Whether a stay's clock is its own. Otherwise each begins at the state's usual clock.</param>
internal sealed class PanelHazards(PanelPosterior posterior, int state, Profile profile, RiskTable risk, bool followsClock)
    : StateHazards(posterior.Terms.Exits[state], channels: posterior.Terms.Exits[state].Length)
{
    public override Uncertainty Uncertainty => Uncertainty.Mixed;

    public override bool IsStationary => !followsClock;

    public override RiskTable Risk => risk;

    public override bool HasExactPredictive => false;

    /// <summary>One more open stay is not learned from, as for a new subject.</summary>
    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) => this;

    public override HazardDraw<V> CreateDraw<V>(DrawScope scope) => new Draw<V>(this, posterior, state, profile, scope.AtMeans);

    private sealed class Draw<V>(PanelHazards source, PanelPosterior posterior, int ownState, Profile profile, bool atMeans)
        : HazardDraw<V>(source)
        where V : unmanaged, ILanes<V>
    {
        private readonly PanelTerms terms = posterior.Terms;
        private readonly Entry[] profileRow = posterior.Terms.ProfileRow(profile);
        private readonly Exit[] exits =
        [
            .. source.Exits.Select((_, exit) => new Exit(posterior.Terms, posterior.Terms.FirstTransition[ownState] + exit)),
        ];
        private readonly V[] scratch = new V[source.Exits.Length];

        public override void Begin(DrawBatch batch, int state)
        {
            for (int lane = 0; lane < V.Count; lane++)
            {
                double[] point = atMeans ? posterior.Mean : posterior.Samples[batch.PickSample(lane, posterior.Samples.Length)];
                foreach (Exit exit in exits)
                {
                    exit.SetLane(lane, posterior.BlockOf(point, exit.Transition), profileRow);
                }
            }

            if (profile.Group == Group.Unseen && !atMeans)
            {
                V keys = batch.Keys<V>(state);
                foreach (Exit exit in exits)
                {
                    exit.Shift(Normals.Draw(keys, (ulong)exit.Transition) * posterior.GroupScales[exit.Transition]);
                }
            }
        }

        public override void Intensities(int first, int count, in StayContext context, Span<V> intensities)
        {
            int entryClock = source.IsStationary ? posterior.EntryClocks[ownState] : context.Past.Clock;
            for (int i = 0; i < count; i++)
            {
                int rung = terms.Scales.HasClock ? terms.ClockRungOf(entryClock + first + i) : 0;
                for (int exit = 0; exit < exits.Length; exit++)
                {
                    intensities[(exit * count) + i] = exits[exit].At(first + i, rung);
                }
            }
        }

        public override V Hazards(int step, in StayContext context, Span<V> hazards)
        {
            Intensities(step, count: 1, context, hazards);
            return CompetingRisks.ToHazards(hazards);
        }

        /// <summary>The sum goes step by step up to the age from which the hazards are level, and is then geometric.</summary>
        public override V MeanResidualLife(int age, in V wanted, Span<V> eventual)
        {
            eventual.Clear();
            V surviving = 1.0;
            V mean = default;
            int last = Math.Max(age + 1, terms.Scales.Longest);
            for (int step = age + 1; step <= last; step++)
            {
                V survive = Hazards(step, StayContext.None, scratch);
                V steps = step < last ? surviving : surviving / scratch.Aggregate((V)Underflow.Tiny, (sum, hazard) => sum + hazard);
                mean += steps;
                for (int exit = 0; exit < eventual.Length; exit++)
                {
                    eventual[exit] += steps * scratch[exit];
                }

                surviving = (surviving * survive).FlushBelow(Underflow.Tiny);
            }

            return mean;
        }

        /// <summary>One transition in a batch of draws. It keeps its baseline by step and its ratio by rung of the clock.</summary>
        private sealed class Exit(PanelTerms terms, int transition)
        {
            private readonly V[] shared = new V[terms.SharedColumns];
            private readonly List<V> baselines = [];
            private readonly List<V> ratios = [];
            private V logRatio;

            public int Transition => transition;

            public void SetLane(int lane, ReadOnlySpan<double> block, Entry[] profileRow)
            {
                baselines.Clear();
                ratios.Clear();
                LaneMath.Lanes(ref logRatio)[lane] = Entry.Dot(profileRow, block);
                for (int column = 0; column < shared.Length; column++)
                {
                    LaneMath.Lanes(ref shared[column])[lane] = block[column];
                }
            }

            public void Shift(V effect) => logRatio += effect;

            public V At(int step, int rung)
            {
                int age = Math.Min(step, terms.Scales.Longest);
                while (baselines.Count < age)
                {
                    baselines.Add(Intensity.Factor<V>(terms.Scales.LogRates[transition], terms.AgeRow(baselines.Count + 1), shared));
                }

                while (ratios.Count <= rung)
                {
                    ratios.Add(Intensity.Factor<V>(logRatio, terms.ClockRow(ratios.Count), shared));
                }

                return Intensity.Of(baselines[age - 1], ratios[rung]);
            }
        }
    }
}

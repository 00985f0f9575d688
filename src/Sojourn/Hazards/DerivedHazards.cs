using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>Hazards that are a function of others, draw by draw. They keep the other hazards' data and their context.</summary>
internal abstract class DerivedHazards(StateHazards source, int[] exits, int channels) : StateHazards(exits, channels)
{
    /// <summary>The function is not linear, so even independent urns give no exact mean.</summary>
    public override Uncertainty Uncertainty => source.Uncertainty == Uncertainty.None ? Uncertainty.None : Uncertainty.Mixed;

    public override bool IsStationary => source.IsStationary;

    public override bool DependsOnPreviousState => source.DependsOnPreviousState;

    public override int TransitionsCounted => source.TransitionsCounted;

    public override RiskTable? Risk => source.Risk;

    public override bool HasMeanStay => source.HasMeanStay;

    public override bool HasExactPredictive => Uncertainty == Uncertainty.None;

    protected StateHazards Source => source;

    public override double ExitConcentration(int exit) => source.ExitConcentration(Array.IndexOf(source.Exits, Exits[exit]));

    /// <summary>An open stay is learned from before any change is made.</summary>
    public override StateHazards GivenOpenStay(int age, CancellationToken cancellation) => this;

    protected abstract class DerivedDraw<V>(DerivedHazards hazards, DrawScope scope) : HazardDraw<V>(hazards)
        where V : unmanaged, ILanes<V>
    {
        /// <summary>A tail that is not random is summed for so many steps at most, and then closed.</summary>
        private const int MaxTailSteps = 200_000;

        private readonly V[] ends = new V[hazards.Channels];

        public override bool HasRandomTail => Original.HasRandomTail;

        protected HazardDraw<V> Original { get; } = hazards.Source.CreateDraw<V>(scope);

        /// <summary>Scratch space for the source's channels.</summary>
        protected V[] OriginalHazards { get; } = new V[hazards.Source.Channels];

        public override V MeanResidualLife(int age, in V wanted, Span<V> eventual)
        {
            // A random tail has been drawn in blocks already, until too little was left to matter.
            int lastAge = HasRandomTail ? age : age + MaxTailSteps;
            V survival = V.Less(0.0, wanted) & 1.0;
            V mean = default;
            eventual.Clear();
            while (age < lastAge && V.Any(survival))
            {
                age++;
                mean += survival;
                V survive = Hazards(age, StayContext.None, ends);
                AddEnds(survival, eventual);
                survival = (survival * survive).FlushBelow(Underflow.NegligibleSurvival);
            }

            if (V.Any(survival))
            {
                mean += V.Less(0.0, survival) & (survival * RoughResidualLife(age, survival, ends));
                AddEnds(survival, eventual);
            }

            return mean;
        }

        /// <summary>The mean residual life far out in the tail, from the source's as if its hazards were constant there.</summary>
        protected abstract V RoughResidualLife(int age, in V wanted, Span<V> eventual);

        private void AddEnds(in V survival, Span<V> eventual)
        {
            for (int channel = 0; channel < ends.Length; channel++)
            {
                eventual[channel] += V.Less(0.0, survival) & (survival * ends[channel]);
            }
        }
    }
}

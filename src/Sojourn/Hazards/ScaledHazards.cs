using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// Hazards in which each exit's intensity is multiplied by a factor. A step's exit probabilities hⱼ, with the sum h, have the intensities
/// −ln(1 − h)·hⱼ/h. Those are scaled and converted back, so a certain deadline stays certain.
/// </summary>
internal sealed class ScaledHazards : DerivedHazards
{
    /// <summary>By exit: its number among the source's exits, and its factor.</summary>
    private readonly (int Exit, double Factor)[] kept;

    private ScaledHazards(StateHazards source, (int Exit, double Factor)[] kept)
        : base(source, Array.ConvertAll(kept, exit => source.Exits[exit.Exit]), channels: kept.Length) => this.kept = kept;

    /// <summary>The hazards under a factor for each next state. An exit whose factor is 0 is removed.</summary>
    public static StateHazards Of(StateHazards source, Func<int, double> factorOf)
    {
        (int Exit, double Factor)[] all = [.. source.Exits.Select((next, exit) => (exit, factorOf(next)))];
        if (Array.TrueForAll(all, exit => exit.Factor == 1))
        {
            return source;
        }

        (int, double)[] kept = Array.FindAll(all, exit => exit.Factor > 0);
        return kept.Length == 0 ? KnownHazards.Absorbing : new ScaledHazards(source, kept);
    }

    public override HazardDraw<V> CreateDraw<V>(DrawScope scope) => new Draw<V>(this, scope);

    private sealed class Draw<V>(ScaledHazards scaled, DrawScope scope) : DerivedDraw<V>(scaled, scope)
        where V : unmanaged, ILanes<V>
    {
        /// <summary>A survival below this is a certain end.</summary>
        private const double Certain = 1e-300;

        private V[] originalIntensities = [];

        public override void Begin(DrawBatch batch, int state) => Original.Begin(batch, state);

        public override V Hazards(int step, in StayContext context, Span<V> hazards)
        {
            if (!scaled.IsStationary)
            {
                Intensities(step, count: 1, context, hazards);
                return CompetingRisks.ToHazards(hazards);
            }

            return Scale(Original.Hazards(step, context, OriginalHazards), hazards, out _);
        }

        public override void Intensities(int first, int count, in StayContext context, Span<V> intensities)
        {
            int needed = scaled.Source.Exits.Length * count;
            if (originalIntensities.Length < needed)
            {
                originalIntensities = new V[needed];
            }

            Original.Intensities(first, count, context, originalIntensities.AsSpan(0, needed));
            for (int exit = 0; exit < scaled.kept.Length; exit++)
            {
                (int original, double factor) = scaled.kept[exit];
                for (int i = 0; i < count; i++)
                {
                    intensities[(exit * count) + i] = originalIntensities[(original * count) + i] * factor;
                }
            }
        }

        public override V BlockHazards(int first, int count, Span<V> hazards, out V intensity)
        {
            V survive = Scale(Original.BlockHazards(first, count, OriginalHazards, out intensity), hazards, out V meanFactor);
            intensity *= meanFactor;
            return survive;
        }

        protected override V RoughResidualLife(int age, in V wanted, Span<V> eventual)
        {
            V mean = Original.MeanResidualLife(age, wanted, OriginalHazards);
            return mean / V.Max(Reweight(eventual, out _), Underflow.Tiny);
        }

        /// <summary>Gives the exits' new shares of an end, and returns the factor on the total intensity.</summary>
        private V Reweight(Span<V> shares, out V hazard)
        {
            hazard = Underflow.Tiny;
            foreach (V ofChannel in OriginalHazards)
            {
                hazard += ofChannel;
            }

            V total = default;
            for (int exit = 0; exit < shares.Length; exit++)
            {
                (int original, double factor) = scaled.kept[exit];
                shares[exit] = OriginalHazards[scaled.Source.ChannelOf(original)] * Original.Shares[original] * factor;
                shares[exit] = shares[exit].FlushBelow(Underflow.Tiny);
                total += shares[exit];
            }

            foreach (ref V share in shares)
            {
                share /= V.Max(total, Underflow.Tiny);
            }

            return total / hazard;
        }

        private V Scale(in V survive, Span<V> hazards, out V meanFactor)
        {
            meanFactor = Reweight(hazards, out V hazard);

            // Each form of the logarithm keeps its digits at one end of the range.
            V logSurvive = V.Select(V.Less(hazard, 0.5), LaneMath.Log1P(-V.Min(hazard, 0.5)), V.Log(survive)) * meanFactor;
            V isCertain = V.Less(survive, Certain) & V.Less(0.0, meanFactor);
            V ends = V.Select(isCertain, 1.0, -LaneMath.ExpM1(logSurvive));
            foreach (ref V share in hazards)
            {
                share *= ends;
            }

            return ~isCertain & V.Exp(logSurvive);
        }
    }
}

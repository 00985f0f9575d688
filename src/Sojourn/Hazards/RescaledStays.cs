using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>
/// Hazards under which a stay of s steps becomes one of s·factor. It is split between the two nearest whole lengths so that its mean is
/// kept, and lasts one step at least.
/// </summary>
internal sealed class RescaledStays(StateHazards source, double factor) : DerivedHazards(source, source.Exits, source.Channels)
{
    /// <summary>Keeps the source's steps from overflowing.</summary>
    private const double MaxOriginalStep = 1e9;

    public override HazardDraw<V> CreateDraw<V>(DrawScope scope) => new Draw<V>(this, factor, scope);

    private sealed class Draw<V>(RescaledStays stays, double factor, DrawScope scope) : DerivedDraw<V>(stays, scope)
        where V : unmanaged, ILanes<V>
    {
        public override void Begin(DrawBatch batch, int state)
        {
            Original.Begin(batch, state);
            Original.Shares.CopyTo(Shares);
        }

        /// <summary>Only the source's stays that become longer than step − 1 and shorter than step + 1 can end at a step.</summary>
        public override V Hazards(int step, in StayContext context, Span<V> hazards)
        {
            hazards.Clear();
            V survival = 1.0;
            V goesOn = default;
            V ends = default;
            int first = OriginalStep(step - 1) + 1;
            int last = Math.Max(first, OriginalStep(step + 1));
            for (int original = first; original <= last; original++)
            {
                double beyond = (original * factor) - step;
                double shareEnding = step == 1 && beyond < 0 ? 1 : Math.Max(0, 1 - Math.Abs(beyond));
                V survive = Original.Hazards(original, AtSameTime(context, step - original), OriginalHazards);
                for (int channel = 0; channel < hazards.Length; channel++)
                {
                    V probability = survival * OriginalHazards[channel];
                    hazards[channel] += probability * shareEnding;
                    ends += probability * shareEnding;
                    goesOn += probability * Math.Clamp(beyond, 0, 1);
                }

                survival = (survival * survive).FlushBelow(Underflow.Tiny);
            }

            goesOn += survival;
            V atRisk = V.Max(goesOn + ends, Underflow.Tiny);
            foreach (ref V hazard in hazards)
            {
                hazard /= atRisk;
            }

            return goesOn / atRisk;
        }

        public override V BlockHazards(int first, int count, Span<V> hazards, out V intensity)
        {
            int before = OriginalStep(first - 1);
            int steps = OriginalStep(first - 1.0 + count) - before;
            if (steps > 0)
            {
                return Original.BlockHazards(before + 1, steps, hazards, out intensity);
            }

            hazards.Clear();
            intensity = default;
            return 1.0;
        }

        protected override V RoughResidualLife(int age, in V wanted, Span<V> eventual) =>
            Original.MeanResidualLife(OriginalStep(age), wanted, eventual) * factor;

        /// <summary>
        /// The calendar and the subject's clock run as before, so the source's stay is taken to have begun at another time.
        /// </summary>
        private static StayContext AtSameTime(in StayContext context, int later) =>
            context with
            {
                EntryTime = context.EntryTime + later,
                Past = context.Past with { Clock = context.Past.Clock + later },
            };

        /// <summary>The longest of the source's stays that becomes no longer than so many steps.</summary>
        private int OriginalStep(double steps)
        {
            // A quotient that should be whole may fall just short.
            const double Rounding = 1e-9;
            return (int)Math.Min(MaxOriginalStep, Math.Floor((steps / factor) + Rounding));
        }
    }
}

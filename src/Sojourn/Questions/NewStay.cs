using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

/// <summary>What is estimated of a <see cref="NewStay"/>.</summary>
internal enum StayMeasure
{
    /// <summary>By step, the probability of outlasting it.</summary>
    Survival,

    /// <summary>By step and then exit, the cumulative incidence: the probability of having left that way.</summary>
    Incidence,

    /// <summary>By exit, the probability of leaving that way at last.</summary>
    Eventual,
}

/// <summary>The distribution of one new stay in a state, averaged over a model's population.</summary>
internal sealed class NewStay(Model model, int state, StayMeasure measure, int steps = 0) : SummedEstimand(OriginsOf(model, state))
{
    public override int CellCount =>
        measure switch
        {
            StayMeasure.Survival => steps,
            StayMeasure.Incidence => steps * model.Kernel[state].Exits.Length,
            _ => model.Kernel[state].Exits.Length,
        };

    public override bool IsUncertain => model.Kernel[state].Uncertainty != Uncertainty.None;

    public override double ScratchDoubles => 0;

    protected override Evaluator<V> CreateTerm<V>(Origin origin, DrawScope scope) =>
        new Term<V>(new DrawnKernel<V>(origin.Kernel, 0, scope), origin.Positions[0], measure, steps, origin.Kernel[state].Channels);

    private static Origin[] OriginsOf(Model model, int state) =>
        Array.ConvertAll(model.Population, part => new Origin(part.Kernel, [new Position(state, 0, UnknownStart: false, part.Weight)]));

    private sealed class Term<V>(DrawnKernel<V> kernel, Position start, StayMeasure measure, int steps, int channels) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        // By channel, the probability of having left through it.
        private readonly LaneBuffer<V> left = new(channels);

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            kernel.Begin(batch);
            DrawnStay<V> stay = kernel[start.State];
            if (measure == StayMeasure.Eventual)
            {
                AddEventual(stay, cells);
            }
            else
            {
                AddByStep(stay, cells);
            }
        }

        private void AddEventual(DrawnStay<V> stay, Span<V> cells)
        {
            if (channels > 1)
            {
                stay.Residual.Mean(start, left.Span, out _);
            }
            else
            {
                left.Span.Fill(1.0);
            }

            AddByExit(stay, cells);
        }

        private void AddByStep(DrawnStay<V> stay, Span<V> cells)
        {
            left.Span.Clear();
            V survival = 1.0;
            for (int step = 1; step <= steps; step++)
            {
                if (V.Any(survival))
                {
                    ReadOnlySpan<V> hazards = stay.HazardsAt(step);
                    for (int channel = 0; channel < channels; channel++)
                    {
                        left[channel] += survival * hazards[channel];
                    }

                    survival = (survival * hazards[^1]).FlushBelow(Underflow.Tiny);
                }

                if (measure == StayMeasure.Survival)
                {
                    cells[step - 1] += survival * start.Weight;
                }
                else
                {
                    AddByExit(stay, cells[((step - 1) * stay.Shares.Length)..]);
                }
            }
        }

        private void AddByExit(DrawnStay<V> stay, Span<V> cells)
        {
            for (int exit = 0; exit < stay.Shares.Length; exit++)
            {
                cells[exit] += V.Min(left[stay.State.ChannelOf(exit)] * stay.Shares[exit], 1.0) * start.Weight;
            }
        }
    }
}

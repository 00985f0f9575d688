using Sojourn.Data;
using Sojourn.Estimation;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Solvers;

namespace Sojourn.Questions;

internal enum StayCells
{
    /// <summary>By step, the chance of outlasting it.</summary>
    Survival,

    /// <summary>By step and exit, the chance of having left that way.</summary>
    Incidence,

    /// <summary>By exit, the chance of leaving that way at last.</summary>
    Eventual,
}

/// <summary>The law of one new stay in a state, averaged over a model's population.</summary>
internal sealed class StayQuestion(SemiMarkovModel model, int state, int steps, StayCells kind)
    : SummedEstimand([
        .. model.Population.Select(part => new Origin(part.Kernel, [new Position(state, 0, UnknownStart: false, part.Weight)])),
    ])
{
    public override int Cells =>
        (kind == StayCells.Eventual ? 1 : steps) * (kind == StayCells.Survival ? 1 : model.Kernel[state].Exits.Length);

    public override bool IsUncertain => model.Kernel[state].Uncertainty != Uncertainty.None;

    public override double Workspace => 0;

    protected override Evaluator<V> PreparePart<V>(Origin part, DrawScope context) =>
        new Law<V>(new DrawnKernel<V>(part.Kernel, 0, context), part.Positions[0], steps, kind, part.Kernel[state].Channels);

    private sealed class Law<V>(DrawnKernel<V> kernel, Position start, int steps, StayCells kind, int channels) : Evaluator<V>
        where V : unmanaged, ILanes<V>
    {
        private readonly LaneBuffer<V> left = new(channels);

        public override void Evaluate(DrawBatch batch, Span<V> cells)
        {
            DrawnStay<V> stay = kernel.Begin(batch)[start.State];
            left.Span.Fill(kind == StayCells.Eventual ? 1.0 : 0.0);
            if (kind == StayCells.Eventual)
            {
                _ = channels > 1 ? stay.Outlook(0, left.Span, out _) : default;
                AddByExit(stay, cells);
            }

            V survival = 1.0;
            for (int step = 1; step <= steps; step++)
            {
                if (V.Any(survival))
                {
                    ReadOnlySpan<V> urn = stay.Urn(step);
                    for (int channel = 0; channel < channels; channel++)
                    {
                        left[channel] += survival * urn[channel];
                    }

                    survival = (survival * urn[^1]).FlushBelow(DrawnStay<V>.Tiny);
                }

                if (kind == StayCells.Survival)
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
                cells[exit] += V.Min(left[stay.Model.ChannelOf(exit)] * stay.Shares[exit], 1.0) * start.Weight;
            }
        }
    }
}

using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>One draw per lane of every state's law. A state is drawn when it is first asked for.</summary>
internal sealed class DrawnKernel<V>(StateHazards[] kernel, int rememberedSteps, DrawScope context)
    where V : unmanaged, ILanes<V>
{
    private readonly DrawnStay<V>?[] states = new DrawnStay<V>[kernel.Length];
    private DrawBatch batch;

    public DrawnStay<V> this[int state]
    {
        get
        {
            DrawnStay<V> stay = states[state] ??= Create(kernel[state]);
            stay.Begin(batch, state);
            return stay;
        }
    }

    public DrawnKernel<V> Begin(DrawBatch next)
    {
        batch = next;
        return this;
    }

    private DrawnStay<V> Create(StateHazards model)
    {
        DrawnStay<V> stay = context.GetOrCreate(model, () => new DrawnStay<V>(model, context));
        stay.Reserve(rememberedSteps);
        return stay;
    }
}

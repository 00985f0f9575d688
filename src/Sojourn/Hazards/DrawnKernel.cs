using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>One draw per lane of every state's stationary hazards. A state is drawn when it is first asked for.</summary>
internal sealed class DrawnKernel<V>(StateHazards[] kernel, int cachedSteps, DrawScope scope)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Stays of several ages share cached hazards up to this age, which bounds the memory.</summary>
    public const int MaxCachedAge = 20_000;

    private readonly DrawnStay<V>?[] states = new DrawnStay<V>[kernel.Length];
    private DrawBatch batch;

    public DrawnStay<V> this[int state]
    {
        get
        {
            states[state] ??= Create(kernel[state]);
            DrawnStay<V> stay = states[state]!;
            stay.Begin(batch, state);
            return stay;
        }
    }

    /// <summary>Moves on to a batch of draws.</summary>
    public void Begin(DrawBatch next) => batch = next;

    private DrawnStay<V> Create(StateHazards hazards)
    {
        DrawnStay<V> stay = scope.GetOrCreate(hazards, () => new DrawnStay<V>(hazards, scope));
        stay.ReserveCache(cachedSteps);
        return stay;
    }
}

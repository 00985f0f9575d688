using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Regression;

/// <summary>The draws of one transition's baseline in one group, which all its profiles share.</summary>
internal sealed class SharedBaseline<V>
    where V : unmanaged, ILanes<V>
{
    private readonly TransitionPosterior transition;
    private readonly Group group;
    private readonly DrawScope scope;
    private readonly object owner;
    private readonly Func<BaselineDraw<V>> createKept;

    /// <summary>Serves one batch after another, where no memory keeps them.</summary>
    private BaselineDraw<V>? passing;

    public SharedBaseline(TransitionPosterior transition, Group group, DrawScope scope)
    {
        this.transition = transition;
        this.group = group;
        this.scope = scope;
        owner = (transition, group);
        createKept = () => new BaselineDraw<V>(transition, group, scope.AtMeans, scope.Memory);
    }

    /// <summary>The draw of a batch, for the state with this number.</summary>
    public BaselineDraw<V> Begin(DrawBatch batch, int state)
    {
        BaselineDraw<V>? draw = scope.Memory?.GetOrCreate(owner, batch, createKept);
        if (draw is null)
        {
            passing ??= new BaselineDraw<V>(transition, group, scope.AtMeans);
            draw = passing;
        }

        draw.Begin(batch, state);
        return draw;
    }
}

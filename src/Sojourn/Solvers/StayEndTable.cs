using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>When and how a stay under stationary hazards ends, as a table in which a simulation looks up its random numbers.</summary>
internal sealed class StayEndTable<V>
    where V : unmanaged, ILanes<V>
{
    // By channel and step, the probability of ending there; and by step, that of having ended.
    private V[] ends = [];
    private V[] ended = [];
    private DrawnStay<V> stay = null!;
    private int stride;

    /// <summary>The probability that the stay ends within the steps of the table.</summary>
    public V Total => ended[stride - 1];

    /// <summary>Tabulates the next steps of a stay from a position.</summary>
    public void Fill(DrawnStay<V> drawn, in Position position, int steps)
    {
        stay = drawn;
        stride = steps + 1;
        int channels = drawn.State.Channels;
        if (ends.Length < channels * stride || ended.Length < stride)
        {
            ends = new V[channels * stride];
            ended = new V[stride];
        }

        Array.Clear(ends, 0, channels * stride);
        drawn.CacheUpTo(position.Age);
        drawn.AddEnds(position, 1.0, steps, ends, stride);
        for (int step = 1; step < stride; step++)
        {
            ended[step] = ended[step - 1];
            for (int channel = 0; channel < channels; channel++)
            {
                ended[step] += ends[(channel * stride) + step];
            }
        }
    }

    /// <summary>The step at which the stay ends, given a uniform number; null if that is later than a last step.</summary>
    public int? StepAt(int lane, double uniform, int lastStep)
    {
        if (uniform >= EndedBy(lastStep, lane))
        {
            return null;
        }

        int below = 0;
        int above = lastStep;
        while (above - below > 1)
        {
            int middle = (below + above) / 2;
            if (uniform < EndedBy(middle, lane))
            {
                above = middle;
            }
            else
            {
                below = middle;
            }
        }

        return above;
    }

    /// <summary>The state that follows a stay that ends at a step, given another uniform number.</summary>
    public int NextAt(int lane, int step, double uniform)
    {
        int[] exits = stay.State.Exits;
        double remaining = uniform * (EndedBy(step, lane) - EndedBy(step - 1, lane));
        for (int exit = 0; exit < exits.Length - 1; exit++)
        {
            double ofChannel = LaneMath.Lanes(ref ends[(stay.State.ChannelOf(exit) * stride) + step])[lane];
            remaining -= ofChannel * LaneMath.Lanes(ref stay.Shares[exit])[lane];
            if (remaining < 0)
            {
                return exits[exit];
            }
        }

        return exits[^1];
    }

    private double EndedBy(int step, int lane) => LaneMath.Lanes(ref ended[step])[lane];
}

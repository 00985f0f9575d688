using MathNet.Numerics.Distributions;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>One thread's draws of the rates of arrival, which all origins share.</summary>
internal sealed class DrawnArrivals(CensusPlan plan)
{
    /// <summary>A random stream away from all others.</summary>
    private const int Stream = -(1 << 21);

    private readonly Dictionary<(int Lane, int State), double[]> drawn = [];
    private DrawBatch? batch;

    public static DrawnArrivals Of(CensusPlan plan, DrawScope scope) => scope.GetOrCreate(plan, () => new DrawnArrivals(plan));

    /// <summary>The number that enters a position of arrivals at a time, in one draw.</summary>
    public int Count(DrawBatch draws, int lane, in Position position, int time, Random random)
    {
        double mean = plan.Rates is null ? position.Weight : position.Weight * RatesOf(draws, lane, position.State)[time];
        return mean > 0 ? Poisson.Sample(random, mean) : 0;
    }

    private double[] RatesOf(DrawBatch draws, int lane, int state)
    {
        if (batch != draws)
        {
            drawn.Clear();
            batch = draws;
        }

        if (!drawn.TryGetValue((lane, state), out double[]? byTime))
        {
            byTime = new double[plan.Times];
            plan.Rates!.Draw(draws.Key(lane, Stream), state, byTime);
            drawn[(lane, state)] = byTime;
        }

        return byTime;
    }
}

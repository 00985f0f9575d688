using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>
/// The predictive hazards where θ is learned. At each step they are the urns' means, averaged over the points of θ's posterior.
/// Each point is weighted by its posterior probability given that the stay has reached the step, and has a vector lane of its own.
/// </summary>
internal sealed class MixedPredictive(UrnPosterior posterior, int steps) : ILaneJob<PredictiveHazards>
{
    /// <summary>The weights stay as they are where less than this survives a step, for they could not be rescaled.</summary>
    private const double MinSurvival = 1e-280;

    /// <summary>A point whose weight falls below this is dropped.</summary>
    private const double MinWeight = 1e-100;

    public PredictiveHazards Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int batches = (posterior.Mixture.Points.Length + V.Count - 1) / V.Count;
        Span<V> weights = new LaneBuffer<V>(batches).Span;
        UrnContents<V>[] urns = LayOutPoints(weights);
        Span<V> survivingWeights = new LaneBuffer<V>(batches).Span;

        // By colour: the black ones, and then white.
        Span<V> balls = new LaneBuffer<V>(posterior.Channels + 1).Span;
        Span<V> sums = new LaneBuffer<V>(balls.Length).Span;
        double[] totals = new double[balls.Length];

        var predictive = new PredictiveHazards(steps, posterior.Exits.Length);
        double[] exitShares = ExitShares();
        for (int step = 1; step <= steps; step++)
        {
            sums.Clear();
            for (int batch = 0; batch < batches; batch++)
            {
                urns[batch].Visit(step);
                posterior.FillBalls(urns[batch], step, balls);
                V weightPerBall = weights[batch] / (urns[batch].Balls + posterior.Risk.AtRisk(step));
                for (int colour = 0; colour < balls.Length; colour++)
                {
                    sums[colour] += balls[colour] * weightPerBall;
                }

                survivingWeights[batch] = balls[^1] * weightPerBall;
            }

            for (int colour = 0; colour < balls.Length; colour++)
            {
                totals[colour] = sums[colour].Sum();
            }

            Record(predictive, step, totals, exitShares);
            double surviving = totals[^1];
            if (surviving > MinSurvival)
            {
                for (int batch = 0; batch < batches; batch++)
                {
                    weights[batch] = (survivingWeights[batch] / surviving).FlushBelow(MinWeight);
                }
            }
        }

        return predictive;
    }

    /// <summary>Gives each point a lane, and fills in its weight. Spare lanes repeat the last point, with no weight.</summary>
    private UrnContents<V>[] LayOutPoints<V>(Span<V> weights)
        where V : unmanaged, ILanes<V>
    {
        double[][] points = posterior.Mixture.Points;
        var urns = new UrnContents<V>[weights.Length];
        for (int batch = 0; batch < urns.Length; batch++)
        {
            urns[batch] = new UrnContents<V>(posterior.Prior);
            for (int lane = 0; lane < V.Count; lane++)
            {
                int point = (batch * V.Count) + lane;
                urns[batch].SetLane(lane, points[Math.Min(point, points.Length - 1)]);
                LaneMath.Lanes(ref weights[batch])[lane] = point < points.Length ? posterior.Mixture.Weights[point] : 0;
            }
        }

        return urns;
    }

    /// <summary>Each exit's mean share of its channel.</summary>
    private double[] ExitShares()
    {
        double total = posterior.ExitBalls.Sum();
        return Array.ConvertAll(posterior.ExitBalls, balls => posterior.Channels == 1 ? balls / total : 1);
    }

    /// <summary>Normalises the weights of a step's colours into its hazards.</summary>
    private void Record(PredictiveHazards predictive, int step, double[] colourWeights, double[] exitShares)
    {
        double total = colourWeights.Sum();
        predictive.Survive[step] = colourWeights[^1] / total;
        for (int exit = 0; exit < exitShares.Length; exit++)
        {
            predictive.Exit[exit][step] = colourWeights[posterior.ChannelOf(exit)] / total * exitShares[exit];
        }
    }
}

using Sojourn.Data;

namespace Sojourn.Models;

/// <summary>Where one subject may stand at its last row, under each sample of a posterior.</summary>
/// <param name="samples">The number of samples.</param>
/// <param name="bySample">Whether each sample's probabilities are kept, and not only their mean.</param>
internal sealed class Belief(int samples, bool bySample)
{
    /// <summary>A position that is less likely than this under every sample is left out, for each one costs a solver time.</summary>
    private const double MinProbability = 1e-7;

    /// <summary>No factor is zero, so that a probability given the present state is defined in every draw.</summary>
    private const double MinFactor = 1e-30;

    private readonly Dictionary<Position, double[]> probabilities = [];

    /// <summary>Adds a sample's probability of each position, given as its weight on any scale.</summary>
    public void Add(int sample, IReadOnlyList<Position> positions)
    {
        double least = MinProbability * positions.Sum(position => position.Weight);
        double total = positions.Where(position => position.Weight > least).Sum(position => position.Weight);
        foreach (Position position in positions.Where(position => position.Weight > least))
        {
            Position key = position with { Weight = 1 };
            if (!probabilities.TryGetValue(key, out double[]? ofPosition))
            {
                ofPosition = new double[bySample ? samples : 1];
                probabilities[key] = ofPosition;
            }

            ofPosition[bySample ? sample : 0] += position.Weight / total;
        }
    }

    /// <summary>The positions with their mean probabilities. The likeliest state comes first, at its likeliest age.</summary>
    public Position[] Positions()
    {
        Position[] all = [.. probabilities.Select(pair => Weighted(pair.Key, pair.Value))];
        Dictionary<int, double> ofState = all.AggregateBy(position => position.State, 0.0, (sum, position) => sum + position.Weight)
            .ToDictionary();
        return
        [
            .. all.OrderByDescending(position => ofState[position.State])
                .ThenBy(position => position.State)
                .ThenByDescending(position => position.Weight),
        ];
    }

    private Position Weighted(Position position, double[] ofPosition)
    {
        double mean = Math.Min(1, ofPosition.Sum() / samples);
        bool varies = bySample && probabilities.Count > 1;
        double[]? factors = varies ? Array.ConvertAll(ofPosition, probability => Math.Max(MinFactor, probability / mean)) : null;
        return position with { Weight = mean, FactorsBySample = factors };
    }
}

using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Diagnostics;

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

    /// <summary>Each position and its probabilities, by a number that is far quicker to look up than the position is.</summary>
    private readonly Dictionary<long, (Position Position, double[] Probabilities)> probabilities = [];

    /// <summary>Adds a sample's probability of each position, given as its weight on any scale.</summary>
    public void Add(int sample, List<Position> positions)
    {
        double least = MinProbability * SumAbove(0, positions);
        double total = SumAbove(least, positions);
        foreach (ref Position position in CollectionsMarshal.AsSpan(positions))
        {
            if (position.Weight <= least)
            {
                continue;
            }

            long key = (2 * (((long)position.Age * Limits.MaxStates) + position.State)) + (position.UnknownStart ? 1 : 0);
            ref (Position Position, double[] Probabilities) entry = ref CollectionsMarshal.GetValueRefOrAddDefault(
                probabilities,
                key,
                out bool isKnown
            );
            if (!isKnown)
            {
                entry = (position, new double[bySample ? samples : 1]);
            }

            entry.Probabilities[bySample ? sample : 0] += position.Weight / total;
        }
    }

    /// <summary>The positions with their mean probabilities. The likeliest state comes first, at its likeliest age.</summary>
    public Position[] Positions()
    {
        Position[] all = [.. probabilities.Values.Select(entry => Weighted(entry.Position, entry.Probabilities))];
        Dictionary<int, double> ofState = all.AggregateBy(position => position.State, 0.0, (sum, position) => sum + position.Weight)
            .ToDictionary();
        return
        [
            .. all.OrderByDescending(position => ofState[position.State])
                .ThenBy(position => position.State)
                .ThenByDescending(position => position.Weight),
        ];
    }

    private static double SumAbove(double least, List<Position> positions)
    {
        double sum = 0;
        foreach (ref Position position in CollectionsMarshal.AsSpan(positions))
        {
            sum += position.Weight > least ? position.Weight : 0;
        }

        return sum;
    }

    private Position Weighted(Position position, double[] ofPosition)
    {
        double mean = Math.Min(1, ofPosition.Sum() / samples);
        bool varies = bySample && probabilities.Count > 1;
        double[]? factors = varies ? Array.ConvertAll(ofPosition, probability => Math.Max(MinFactor, probability / mean)) : null;
        return position with { Weight = mean, FactorsBySample = factors };
    }
}

using MathNet.Numerics.Distributions;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>One row of a table of stays in "a" that all lead to "b", with a covariate and a group that a fit may use.</summary>
internal sealed record SimulatedStay(string Id, double Duration, double X = 0, string Site = "")
{
    public string State { get; } = "a";

    public string Next { get; } = "b";
}

internal static class SimulatedStays
{
    public static SemiMarkovModel Fit(IEnumerable<SimulatedStay> stays, ReadOptions options) =>
        SemiMarkovModel.Fit(HistoryReader.FromRows(stays, options));

    /// <summary>Exponential stays at 70 sites that do not differ. The rate is multiplied by eˣ, with x standard normal.</summary>
    public static SimulatedStay[] Exponential(int count, double rate)
    {
        var random = new Random(4);
        var stays = new SimulatedStay[count];
        for (int id = 0; id < count; id++)
        {
            double x = Normal.Sample(random, 0, 1);
            double duration = Math.Ceiling(-Math.Log(random.NextDouble()) / rate / Math.Exp(x));
            stays[id] = new SimulatedStay($"{id}", duration, x, Site: $"{id % 70}");
        }

        return stays;
    }
}

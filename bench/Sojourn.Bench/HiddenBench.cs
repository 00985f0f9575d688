using Sojourn.Models.Hidden;
using Sojourn.Validation;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>One sweep of the sampler over three normal states with gamma stays, on one thread.</summary>
internal static class HiddenBench
{
    private const int ShortSteps = 100_000;
    private const int LongSteps = 10 * ShortSteps;

    /// <summary>A sweep's cost depends on the lengths of the stays, so the chain runs for a while before it is timed.</summary>
    private const int WarmUpSweeps = 40;

    private const double BytesPerMiB = 1 << 20;

    public static void Sweep()
    {
        double[] longSeries = GammaStays.Simulate(LongSteps, new Random(1)).Values;
        double[] shortSeries = longSeries[..ShortSteps];
        SweepCost shortCost = CostOf(shortSeries);
        SweepCost longCost = CostOf(longSeries);
        double twinSeconds = Seconds(() => GammaStays.SamplePath(shortSeries, new Random(1)));
        Report(
            "A whole sweep over 100,000 steps beside a scalar twin that only samples the path, with stays up to 200",
            $"{FormatTime(shortCost.Seconds)} against {FormatTime(twinSeconds)}",
            $"{twinSeconds / shortCost.Seconds:F1}× faster",
            "≥ 5×"
        );
        Report(
            "The same with ten times the steps",
            $"{FormatTime(shortCost.Seconds)} and {shortCost.MiB:F0} MiB to {FormatTime(longCost.Seconds)} and {longCost.MiB:F0} MiB",
            $"{longCost.Seconds / shortCost.Seconds:F1}× and {longCost.MiB / shortCost.MiB:F1}×",
            "≤ 12×"
        );
    }

    private static SweepCost CostOf(double[] values)
    {
        long bytesBefore = GC.GetTotalMemory(forceFullCollection: true);
        HiddenProblem problem = HiddenProblem.Of(Series.FromValues(values), new HiddenOptions { States = 3 });
        Chain chain = problem.StartChain(new Random(1), CancellationToken.None);
        for (int sweep = 0; sweep < WarmUpSweeps; sweep++)
        {
            chain.Sweep();
        }

        long bytesHeld = GC.GetTotalMemory(forceFullCollection: true) - bytesBefore;
        return new SweepCost(Seconds(chain.Sweep, repeats: 15), bytesHeld / BytesPerMiB);
    }

    /// <summary>The time of one sweep, and the memory that a chain holds.</summary>
    private sealed record SweepCost(double Seconds, double MiB);
}

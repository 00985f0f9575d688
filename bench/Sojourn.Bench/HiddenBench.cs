using Sojourn.Models.Hidden;
using Sojourn.Validation;
using static Sojourn.Bench.Measure;

namespace Sojourn.Bench;

/// <summary>One sweep of the sampler over three normal states with gamma stays, on one thread.</summary>
internal static class HiddenBench
{
    public static void Sweep()
    {
        double[] values = GammaStays.Simulate(1_000_000, new Random(1)).Values;
        ((double own, double memory), (double longer, double more)) = (SweepOf(values[..100_000]), SweepOf(values));
        double twin = Seconds(() => GammaStays.SamplePath(values[..100_000], new Random(1)));
        Report(
            "A whole sweep over 100,000 steps beside a scalar twin that only samples the path, with stays up to 200",
            $"{FormatTime(own)} against {FormatTime(twin)}",
            $"{twin / own:F1}× faster",
            "≥ 5×"
        );
        Report(
            "The same with ten times the steps",
            $"{FormatTime(own)} and {memory:F0} MiB to {FormatTime(longer)} and {more:F0} MiB",
            $"{longer / own:F1}× and {more / memory:F1}×",
            "≤ 12×"
        );
    }

    private static (double Seconds, double MiB) SweepOf(double[] values)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        Chain chain = HiddenProblem.Of(Series.FromValues(values), new() { States = 3 }).Start(new Random(1), default);
        for (int sweep = 0; sweep < 40; sweep++)
        {
            chain.Sweep();
        }

        double memory = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1048576.0;
        return (Seconds(chain.Sweep, repeats: 15), memory);
    }
}

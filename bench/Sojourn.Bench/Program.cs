// Benchmarks, each a ratio within one run. Run from the repository's root; docs/performance.md has the results.
using Sojourn.Bench;

var benchmarks = new Dictionary<string, Action>
{
    ["factory"] = FactoryBench.Forecast,
    ["paths"] = FactoryBench.ReinforcedPaths,
    ["study"] = FactoryBench.WholeStudy,
    ["memory"] = ReadingBench.Memory,
    ["fit"] = ReadingBench.Fit,
    ["liver"] = CommandBench.Liver,
    ["covariates"] = RegressionBench.Covariates,
    ["sweep"] = HiddenBench.Sweep,
    ["inner"] = SolverBench.InnerLoop,
    ["horizon"] = SolverBench.LongHorizon,
    ["states"] = SolverBench.ManyStates,
    ["each"] = SolverBench.EachSubject,
    ["threads"] = SolverBench.TwoThreads,
    ["widths"] = SolverBench.Widths,
    ["startup"] = CommandBench.Startup,
};

if (!args.All(benchmarks.ContainsKey) || !File.Exists("Sojourn.slnx"))
{
    Console.Error.WriteLine($"From the repository's root, name any of: {string.Join(", ", benchmarks.Keys)}. With no name, all are run.");
    return 2;
}

Console.WriteLine("| Work | Measured | Ratio | Target |\n|---|---|---|---|");
foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    benchmarks[name]();
}

return 0;

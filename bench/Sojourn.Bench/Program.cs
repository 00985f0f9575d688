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
    ["context"] = ContextBench.Fit,
    ["census"] = ContextBench.Census,
    ["sweep"] = HiddenBench.Sweep,
    ["panel"] = PanelBench.Growth,
    ["transplants"] = PanelBench.Transplants,
    ["inner"] = VectorBench.InnerLoop,
    ["horizon"] = SolverBench.LongHorizon,
    ["states"] = SolverBench.ManyStates,
    ["each"] = SolverBench.EachSubject,
    ["scoring"] = ScoringBench.OpenSubjects,
    ["request"] = ScoringBench.Request,
    ["book"] = BookBench.Loss,
    ["threads"] = SolverBench.TwoThreads,
    ["widths"] = VectorBench.Widths,
    ["startup"] = CommandBench.Startup,
};

bool isAtRepositoryRoot = File.Exists("Sojourn.slnx");
if (!isAtRepositoryRoot || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"From the repository's root, name any of: {string.Join(", ", benchmarks.Keys)}. With no name, all are run.");
    return 2;
}

string[] chosen = args.Length > 0 ? args : [.. benchmarks.Keys];
Measure.ReportHeader();
foreach (string name in chosen)
{
    benchmarks[name]();
}

return 0;

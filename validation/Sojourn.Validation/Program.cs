// Long statistical studies, on the public API. Each prints a table and says whether every figure met its target.
using Sojourn.Validation;

var studies = new Dictionary<string, Func<bool>>(FuzzStudy.OfEachParser)
{
    ["coverage"] = CoverageStudy.Run,
    ["census"] = CensusStudy.Run,
    ["assumptions"] = AssumptionStudy.Run,
    ["effects"] = EffectsStudy.Run,
    ["groups"] = GroupsStudy.Run,
    ["sites"] = SitesStudy.Run,
    ["noise"] = NoiseStudy.Run,
    ["context"] = () => ContextStudy.Run(ContextStudy.Operations.Values),
    ["needless"] = NeedlessContextStudy.Run,
    ["totals"] = () => TotalsStudy.Run(TotalsStudy.Names),
    ["policy"] = PolicyStudy.Run,
    ["beds"] = BedsStudy.Run,
    ["fastpath"] = FastPathStudy.Run,
    ["decoding"] = DecodingStudy.Run,
    ["panel"] = PanelStudy.Run,
    ["service"] = ServiceStudy.Run,
    ["visit-bands"] = VisitStudies.Coverage,
    ["visit-loss"] = VisitStudies.Loss,
    ["convergence"] = VisitStudies.Convergence,
    ["daily"] = VisitStudies.Daily,
    ["fuzz"] = FuzzStudy.Run,
};

foreach ((string name, Operation operation) in ContextStudy.Operations)
{
    studies[$"context-{name}"] = () => ContextStudy.Run([operation]);
}

foreach (string name in TotalsStudy.Names)
{
    studies[$"totals-{name}"] = () => TotalsStudy.Run([name]);
}

if (args.Length == 0 || !args.All(studies.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more studies: {string.Join(", ", studies.Keys)}.");
    return 2;
}

bool allMet = true;
foreach (string name in args)
{
    allMet &= studies[name]();
}

Console.WriteLine(allMet ? "Every target was met." : "A target was missed.");
return allMet ? 0 : 1;

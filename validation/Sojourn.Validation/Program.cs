// Long statistical studies, on the public API. Each prints a table and says whether every figure met its target.
using Sojourn.Validation;

var studies = new Dictionary<string, Func<bool>>
{
    ["coverage"] = CoverageStudy.Run,
    ["census"] = CensusStudy.Run,
    ["assumptions"] = AssumptionStudy.Run,
    ["effects"] = RegressionStudy.Effects,
    ["groups"] = RegressionStudy.Groups,
    ["sites"] = RegressionStudy.Sites,
    ["noise"] = RegressionStudy.Noise,
    ["decoding"] = HiddenStudy.Decoding,
    ["panel"] = HiddenStudy.Panel,
};

if (args.Length == 0 || !args.All(studies.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more studies: {string.Join(", ", studies.Keys)}.");
    return 2;
}

bool[] met = [.. args.Select(name => studies[name]())];
Console.WriteLine(met.All(ok => ok) ? "Every target was met." : "A target was missed.");
return met.All(ok => ok) ? 0 : 1;

// Prints the processor seconds of reading and fitting a table of loans, and then of their census over 12 months.
using System.Globalization;
using Sojourn;
using Sojourn.IO;

SemiMarkovModel model = ModelFile.Fit([args[0]], new ReadOptions { Covariates = ["x1", "x2", "x3", "x4", "x5"], KeepStays = false });
double fitted = Environment.CpuUsage.TotalTime.TotalSeconds;

#if RELEASE_1_0
double started = fitted;
model.Census(horizon: 12);
#else
var balances = new Dictionary<string, double>();
foreach (string line in File.ReadLines(args[0]).Skip(1))
{
    string[] cells = line.Split(',');
    balances[cells[0]] = double.Parse(cells[^1], CultureInfo.InvariantCulture);
}

double started = Environment.CpuUsage.TotalTime.TotalSeconds;
model.Totals(
    new CensusOptions
    {
        Horizon = 12,
        Sum = ["default"],
        Amounts = balances,
        AboveShare = 0.06,
    },
    new DrawOptions { Level = 0.98 }
);
#endif

Console.WriteLine($"{fitted} {Environment.CpuUsage.TotalTime.TotalSeconds - started}");

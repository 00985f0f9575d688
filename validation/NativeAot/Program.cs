// Uses each part of the libraries and prints all that they give, so that native-aot.sh can compare builds of it.
// An argument picks one of two other trials. Run it in the repository's root.
using System.Runtime.Intrinsics;
using Sojourn;
using Sojourn.IO;
using Sojourn.Reporting;

const string Cases = "tests/Sojourn.Tests/Cases/files";

Visit[] visits = [new("a", new(2025, 1, 1), "up"), new("a", new(2025, 1, 20), "down"), new("a", new(2025, 1, 22), "up")];
if (args is ["untyped-rows"])
{
    // Where properties may have been trimmed away, such rows must be refused, and not read in part.
    PrintError("Untyped rows", () => HistoryReader.FromRows<object>(visits));
    return;
}

if (args is ["speed"])
{
    TimeForecast();
    return;
}

Histories patients = HistoryReader.FromFile("examples/patients.csv", new() { Covariates = ["age", "treatment"] });
using var saved = new MemoryStream();
await ModelFile.SaveAsync(SemiMarkovModel.Fit(patients), saved);
saved.Position = 0;
SemiMarkovModel model = await ModelFile.LoadAsync(saved);
Print("Effects", model.Effects());
Print("Reach", model.Given(("age", 70), ("treatment", "new")).Reach(["home"], Start.From("ward", elapsed: 3), horizon: 14));

var covariates = new Dictionary<string, object?> { ["age"] = 70, ["treatment"] = "new" };
var newPatient = Start.FromHistory([new StateEvent("new", 0, "ward") { Covariates = covariates }], until: 3);
Print("New subject", model.Reach(["home"], newPatient, horizon: 14));

Print("Records", HistoryReader.FromRows(visits).Stays!);
Print("Anonymous objects", HistoryReader.FromRows(visits.Select(visit => new { Machine = visit.Id, visit.Date, visit.State })).Stays!);
Print("Functions", HistoryReader.FromObjects(visits, [("date", visit => visit.Date), ("state", visit => visit.State)]).Stays!);

Series sensor = SeriesReader.FromFile("examples/sensor.csv", new() { Observe = ["vibration"] });
Print("Hidden states", SemiMarkovModel.FitHidden(sensor, new() { States = 3, Sweeps = 100 }).Emissions());

Print("Parquet", HistoryReader.FromFile($"{Cases}/delta-timestamps.parquet").Stays!);
Print("Parquet folder", HistoryReader.FromFile($"{Cases}/partitioned").Stays!);
Print("Excel", HistoryReader.FromFile($"{Cases}/merged-cells.xlsx").Stays!);

Print("Time zone", HistoryReader.FromFile("examples/tickets.csv", new() { TimeZone = "Europe/Berlin" }).Counts);

byte[] parquet = File.ReadAllBytes($"{Cases}/delta-timestamps.parquet");
PrintError("Damaged Parquet", () => HistoryReader.FromStream(new MemoryStream(parquet[..^20])));
PrintError("Unknown state", () => model.Reach(["nowhere"], Start.From("ward"), horizon: 14));

Print("Report", [Report.Html(ModelFile.Load("examples/fleet.csv"))]);

static void Print<T>(string title, IEnumerable<T> rows)
{
    Console.WriteLine($"# {title}");
    foreach (T row in rows)
    {
        Console.WriteLine(row);
    }
}

static void PrintError(string title, Action fail)
{
    try
    {
        fail();
    }
    catch (SojournException error)
    {
        Print(title, [error.Code, error.Message]);
    }
}

// The least processor time of several runs, of which the first also compiles the code where there is a JIT compiler.
static void TimeForecast()
{
    const int Runs = 5;
    SemiMarkovModel model = ModelFile.Load("examples/fleet.csv");
    double least = double.PositiveInfinity;
    for (int run = 0; run < Runs; run++)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        model.Forecast(Start.From("running"), horizon: 200, new() { Draws = 20_000, Threads = 1 });
        least = Math.Min(least, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }

    Console.WriteLine($"{least:F2} s; 256-bit vectors: {Vector256.IsHardwareAccelerated}; 512-bit: {Vector512.IsHardwareAccelerated}");
}

internal sealed record Visit(string Id, DateOnly Date, string State);

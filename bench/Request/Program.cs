// Prints the processor seconds that a request takes once a service is warm. The argument is how many copies of the patients are fitted.
using System.Globalization;
using Sojourn;
using Sojourn.IO;

TimeSpan warmUp = TimeSpan.FromSeconds(3);
TimeSpan measured = TimeSpan.FromSeconds(2);

string[] lines = File.ReadAllLines(Path.Combine("examples", "patients.csv"));
int copies = int.Parse(args[0], CultureInfo.InvariantCulture);
string table = Path.Combine(AppContext.BaseDirectory, "patients.csv");
File.WriteAllLines(table, [lines[0], .. Enumerable.Range(0, copies).SelectMany(copy => lines.Skip(1).Select(line => $"{copy}-{line}"))]);
SemiMarkovModel model = ModelFile.Fit([table], new ReadOptions { Covariates = ["age", "sex", "treatment"] });

var random = new Random(1);
SecondsPerRequest(warmUp);
Console.WriteLine(SecondsPerRequest(measured));

double SecondsPerRequest(TimeSpan budget)
{
    TimeSpan began = Environment.CpuUsage.TotalTime;
    int requests = 0;
    while (Environment.CpuUsage.TotalTime - began < budget)
    {
        Ask(age: 40 + (45 * random.NextDouble()), sex: requests % 2 == 0 ? "F" : "M");
        requests++;
    }

    return (Environment.CpuUsage.TotalTime - began).TotalSeconds / requests;
}

double Ask(double age, string sex)
{
#if RELEASE_1_0
    return model.Given(("age", age), ("sex", sex), ("treatment", "new")).Reach(["dead"], Start.From("ward", 3), 14)[^1].Mean;
#else
    var values = new Dictionary<string, object?> { ["age"] = age, ["sex"] = sex, ["treatment"] = "new" };
    return model.Reach(["dead"], Start.FromHistory([new StateEvent("x", 0, "ward") { Covariates = values }], until: 3), 14)[^1].Mean;
#endif
}

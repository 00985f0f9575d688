using System.Text;
using MathNet.Numerics.Distributions;
using Sojourn.IO;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>
/// What useless covariates cost: the check's cross-validated loss with and without three columns of noise, which are constant
/// within a subject.
/// </summary>
internal static class NoiseStudy
{
    /// <summary>The loss with noise is the mean over this many sets of it.</summary>
    private const int Replicates = 10;

    /// <summary>The target, in nats per stay.</summary>
    private const double MaxCost = 0.01;

    private static readonly string[] NoiseColumns = ["n1", "n2", "n3"];

    public static bool Run()
    {
        WriteHeader("Data", "Loss", "With noise", "Cost");
        bool met = true;
        foreach (DataSet data in DataSets())
        {
            double plain = CrossValidatedLoss(data, seed: 0, covariates: []);
            double noisy = Enumerable.Range(1, Replicates).Average(seed => CrossValidatedLoss(data, seed, NoiseColumns));
            double cost = noisy - plain;
            met &= cost <= MaxCost;
            WriteRow(Path.GetFileName(data.Path), $"{plain:F4}", $"{noisy:F4}", $"{cost:F4}");
        }

        return met;
    }

    /// <summary>Two of the examples, and the public data if SOJOURN_SHARED names their folder.</summary>
    private static IEnumerable<DataSet> DataSets()
    {
        yield return new DataSet("examples/patients.csv", new ReadOptions());
        yield return new DataSet("examples/pumps.csv", new ReadOptions());
        if (Environment.GetEnvironmentVariable("SOJOURN_SHARED") is string shared)
        {
            yield return new DataSet($"{shared}/data/icu-events.csv", new ReadOptions());
            yield return new DataSet($"{shared}/data/liver-events.csv", new ReadOptions());
            yield return new DataSet($"{shared}/data/careers-wide.csv", new ReadOptions { Columns = ("Jul.93", "Jun.99") });
        }
    }

    private static double CrossValidatedLoss(DataSet data, int seed, string[] covariates)
    {
        using MemoryStream table = WithNoise(data.Path, new Random(seed));
        var model = SemiMarkovModel.Fit(HistoryReader.FromStream(table, data.Options with { Covariates = covariates }));
        return model.Check(null, new DrawOptions { Draws = 100 }).Scores[0].Value;
    }

    /// <summary>A CSV file whose first column is the subject, with a normal, a uniform and a categorical column added.</summary>
    private static MemoryStream WithNoise(string path, Random random)
    {
        string[] lines = File.ReadAllLines(path);
        lines[0] += "," + string.Join(',', NoiseColumns);

        var noiseBySubject = new Dictionary<string, string>();
        for (int i = 1; i < lines.Length; i++)
        {
            string subject = lines[i].Split(',')[0];
            if (!noiseBySubject.TryGetValue(subject, out string? noise))
            {
                noise = $"{Normal.Sample(random, 0, 1):F3},{random.NextDouble():F3},{"ab"[random.Next(2)]}";
                noiseBySubject[subject] = noise;
            }

            lines[i] += "," + noise;
        }

        return new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
    }

    private sealed record DataSet(string Path, ReadOptions Options);
}

using System.Text;
using Sojourn.IO;
using static Sojourn.Validation.MarkdownTable;

namespace Sojourn.Validation;

/// <summary>The fast path for many subjects against the full calculation with 20,000 draws and another seed.</summary>
internal static class FastPathStudy
{
    private const int Horizon = 14;

    /// <summary>So many of a data set's open subjects are compared, evenly spaced.</summary>
    private const int MaxSubjects = 200;

    // The targets.
    private const double MeanTolerance = 0.005;
    private const double BandTolerance = 0.015;
    private const double MinShare = 0.99;

    private static readonly DrawOptions Full = new() { Draws = 20_000, Seed = 2 };

    public static bool Run()
    {
        string path = Path.Combine("examples", "patients.csv");
        SemiMarkovModel patients = NewSubjects.FromFile(ModelFile.Fit([path], new() { Covariates = ["age", "sex", "treatment"] }), path);

        WriteHeader("Data", "Probabilities", "Means within 0.005", "Largest error", "Band ends within 0.015", "Largest error");
        bool isMet = Compare("Example patients", patients);
        isMet &= Compare("The benchmark's", FitOpenStays(unknownStarts: false));
        isMet &= Compare("The same, with unknown starts", FitOpenStays(unknownStarts: true));
        return isMet;
    }

    private static SemiMarkovModel FitOpenStays(bool unknownStarts)
    {
        using var table = new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', OpenStays.Lines(10_000, unknownStarts))));
        return SemiMarkovModel.Fit(HistoryReader.FromStream(table, new() { Covariates = ["x"], FirstStayUnknown = unknownStarts }));
    }

    private static bool Compare(string name, SemiMarkovModel model)
    {
        var fast = model.Each(start => model.Forecast(start, Horizon));
        var full = model.Each(start => model.Forecast(start, Horizon, Full));
        List<double> meanErrors = [];
        List<double> bandErrors = [];
        for (int subject = 0; subject < fast.Count; subject += Math.Max(1, fast.Count / MaxSubjects))
        {
            // What is certain is given exactly, and would only flatter the shares.
            foreach ((ForecastRow quick, ForecastRow slow) in fast[subject].Answer.Zip(full[subject].Answer))
            {
                if (slow.Upper > slow.Lower || quick.Upper > quick.Lower)
                {
                    meanErrors.Add(Math.Abs(quick.Mean - slow.Mean));
                    bandErrors.Add(Math.Abs(quick.Lower - slow.Lower));
                    bandErrors.Add(Math.Abs(quick.Upper - slow.Upper));
                }
            }
        }

        double goodMeans = meanErrors.ToArray().Share(error => error <= MeanTolerance);
        double goodEnds = bandErrors.ToArray().Share(error => error <= BandTolerance);
        WriteRow(name, $"{meanErrors.Count}", Percent(goodMeans), $"{meanErrors.Max():F4}", Percent(goodEnds), $"{bandErrors.Max():F4}");
        return goodMeans >= MinShare && goodEnds >= MinShare;
    }
}

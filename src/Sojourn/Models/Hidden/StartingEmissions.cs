using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>What a chain's first guess shares out about evenly among the states.</summary>
internal enum StartingSplit
{
    /// <summary>The rows, which suits states that are about equally common.</summary>
    Rows,

    /// <summary>The range of the values, which gives a rare state at one end of it rows of its own.</summary>
    Range,
}

/// <summary>Guesses a chain's first emission parameters. It sorts the rows by a random column, and gives each state a run.</summary>
internal static class StartingEmissions
{
    /// <summary>A cut falls at random in an interval of this width, in states' shares, around its even place.</summary>
    private const double CutRange = 0.8;

    /// <summary>The range of the values leaves out one in so many rows at each end.</summary>
    private const int RowsPerTrimmedRow = 200;

    /// <summary>Each state's parameters, drawn from their posterior given its run of rows.</summary>
    public static double[][] Draw(HiddenProblem problem, StartingSplit split, Random random)
    {
        Timeline data = problem.Data;
        Emission emission = problem.Emission;
        int column = random.Next(0, data.Width);
        double ValueAt(int step) => data.Values[(step * data.Width) + column];

        // Where the prior already tells the states apart, they start from it alone.
        IEnumerable<int> steps = emission.IsExchangeable ? Enumerable.Range(0, data.Times.Length) : [];
        int[] sortedSteps = [.. steps.Where(step => !double.IsNaN(ValueAt(step))).OrderBy(ValueAt)];
        int[] cuts = DrawCuts(Array.ConvertAll(sortedSteps, ValueAt), problem.Specs.Length, split, random);

        double[][] parameters = new double[problem.Specs.Length][];
        for (int state = 0; state < parameters.Length; state++)
        {
            double[] statistics = emission.InitialStatistics(state);
            for (int rank = cuts[state]; rank < cuts[state + 1]; rank++)
            {
                emission.Add(data.Values.AsSpan(sortedSteps[rank] * data.Width, data.Width), statistics);
            }

            parameters[state] = emission.Draw(statistics, random);
        }

        return parameters;
    }

    /// <summary>The rank at which each state's run begins, and then the end of the last.</summary>
    private static int[] DrawCuts(double[] sortedValues, int states, StartingSplit split, Random random)
    {
        int[] cuts = new int[states + 1];
        for (int state = 1; state < states; state++)
        {
            double share = (state + (CutRange * (random.NextDouble() - 0.5))) / states;
            bool byRange = split == StartingSplit.Range && sortedValues.Length > 0;
            cuts[state] = byRange ? CountBelowShareOfRange(sortedValues, share) : (int)(sortedValues.Length * share);
        }

        cuts[states] = sortedValues.Length;
        return cuts;
    }

    private static int CountBelowShareOfRange(double[] sortedValues, double share)
    {
        int trimmed = sortedValues.Length / RowsPerTrimmedRow;
        double threshold = double.Lerp(sortedValues[trimmed], sortedValues[^(1 + trimmed)], share);
        return sortedValues.Count(value => value < threshold);
    }
}

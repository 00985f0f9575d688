namespace Sojourn.Smoothing;

/// <summary>One entry of a sparse row of the design: the weight of one coefficient in a linear predictor.</summary>
internal readonly record struct Entry(int Column, double Value)
{
    public static double Dot(ReadOnlySpan<Entry> row, ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        foreach (Entry entry in row)
        {
            sum += entry.Value * coefficients[entry.Column];
        }

        return sum;
    }

    /// <summary>Adds a multiple of a sparse row to a dense one.</summary>
    public static void AddScaled(double factor, ReadOnlySpan<Entry> row, Span<double> sums)
    {
        foreach (Entry entry in row)
        {
            sums[entry.Column] += factor * entry.Value;
        }
    }
}

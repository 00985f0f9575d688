namespace Sojourn.Models.Hidden;

/// <summary>
/// Tells hidden states apart by all their emission parameters, so that a label means one thing in every sweep and chain. Sorting by
/// one parameter would blend states that differ only in another.
/// </summary>
internal sealed class LabelReference
{
    /// <summary>A swap must gain more than round-off, so that swapping ends.</summary>
    private const double MinGain = 1e-9;

    // These keep the standard deviation of a parameter that never varied above zero.
    private const double MinRelativeDeviation = 1e-9;
    private const double MinDeviation = 1e-100;

    /// <summary>By label and parameter.</summary>
    private readonly Moments[][] reference;

    /// <param name="sweeps">Each state's parameters in some successive sweeps of one chain.</param>
    /// <param name="emission">What they are parameters of, which puts the labels in order.</param>
    public LabelReference(List<double[][]> sweeps, Emission emission)
    {
        Moments[] MomentsOfState(double[] parameters, int state) =>
            [.. parameters.Select((_, parameter) => MomentsOf([.. sweeps.Select(sweep => sweep[state][parameter])]))];
        double SortKey(Moments[] parameters) => emission.SortKey(Array.ConvertAll(parameters, parameter => parameter.Mean));

        reference = [.. sweeps[0].Select(MomentsOfState).OrderBy(SortKey)];
    }

    /// <summary>The label of each state. Pairs swap labels for as long as that brings them nearer to the reference.</summary>
    public int[] Match(double[][] parameters)
    {
        double[][] distances = Array.ConvertAll(parameters, ofState => Array.ConvertAll(reference, ofLabel => Distance(ofState, ofLabel)));
        int[] labels = [.. Enumerable.Range(0, parameters.Length)];
        bool improved = true;
        while (improved)
        {
            improved = SwapPairs(labels, distances);
        }

        return labels;
    }

    /// <summary>Goes once through all pairs of states, and returns whether any swapped.</summary>
    private static bool SwapPairs(int[] labels, double[][] distances)
    {
        bool anySwapped = false;
        for (int state = 0; state < labels.Length; state++)
        {
            for (int other = 0; other < state; other++)
            {
                int label = labels[state];
                int otherLabel = labels[other];
                double asTheyAre = distances[state][label] + distances[other][otherLabel];
                double ifSwapped = distances[state][otherLabel] + distances[other][label];
                if (ifSwapped < asTheyAre - MinGain)
                {
                    labels[state] = otherLabel;
                    labels[other] = label;
                    anySwapped = true;
                }
            }
        }

        return anySwapped;
    }

    private static Moments MomentsOf(double[] values)
    {
        double mean = values.Average();
        double deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return new Moments(mean, deviation + (MinRelativeDeviation * Math.Abs(mean)) + MinDeviation);
    }

    /// <summary>It grows slowly, so that the wild parameters of a state that holds no rows cannot displace the others.</summary>
    private static double Distance(double[] parameters, Moments[] label)
    {
        double distance = 0;
        for (int parameter = 0; parameter < parameters.Length; parameter++)
        {
            double z = (parameters[parameter] - label[parameter].Mean) / label[parameter].Deviation;
            distance += Math.Log(1 + Math.Pow(z, 2));
        }

        return distance;
    }

    private sealed record Moments(double Mean, double Deviation);
}

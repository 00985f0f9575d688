namespace Sojourn.Models.Hidden;

/// <summary>
/// Tells hidden states apart by all their parameters, so that a label means one thing in every sweep and chain.
/// Sorting by one parameter would blend states that differ only in another.
/// </summary>
internal sealed class Labels
{
    private readonly (double Mean, double Sd)[][] reference;

    /// <param name="sweeps">Each state's parameters in some successive sweeps of one chain, which serve as the reference.</param>
    /// <param name="emission">What they are parameters of.</param>
    public Labels(List<double[][]> sweeps, Emission emission) =>
        reference = [
            .. sweeps[0]
                .Select((own, state) => own.Select((_, i) => MeanAndSd([.. sweeps.Select(sweep => sweep[state][i])])).ToArray())
                .OrderBy(own => emission.Rank([.. own.Select(parameter => parameter.Mean)])),
        ];

    /// <summary>The label of each state. Pairs swap labels for as long as that brings them nearer to the reference.</summary>
    public int[] Of(double[][] parameters)
    {
        double[][] costs = [.. parameters.Select(own => Array.ConvertAll(reference, label => Cost(own, label)))];
        int[] labels = [.. Enumerable.Range(0, parameters.Length)];
        for (bool swapped = true; swapped;)
        {
            swapped = false;
            for (int a = 0; a < labels.Length; a++)
            {
                for (int b = 0; b < a; b++)
                {
                    if (costs[a][labels[b]] + costs[b][labels[a]] < costs[a][labels[a]] + costs[b][labels[b]] - 1e-9)
                    {
                        (labels[a], labels[b], swapped) = (labels[b], labels[a], true);
                    }
                }
            }
        }

        return labels;
    }

    private static (double Mean, double Sd) MeanAndSd(double[] values)
    {
        double mean = values.Average();
        return (mean, Math.Sqrt(values.Average(value => (value - mean) * (value - mean))) + (1e-9 * Math.Abs(mean)) + 1e-100);
    }

    /// <summary>It grows slowly, so that the wild parameters of a state that holds no rows cannot displace the others.</summary>
    private static double Cost(double[] own, (double Mean, double Sd)[] label) =>
        own.Select((value, i) => Math.Log(1 + Math.Pow((value - label[i].Mean) / label[i].Sd, 2))).Sum();
}

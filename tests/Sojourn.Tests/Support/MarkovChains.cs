using MathNet.Numerics.LinearAlgebra;

namespace Sojourn.Tests;

/// <summary>A Markov chain is the semi-Markov process with geometric stays, and its answers have closed forms.</summary>
internal static class MarkovChains
{
    public static Matrix<double> FromRows(params double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);

    /// <summary>The known process of a transition matrix. Each state is named by its row's number.</summary>
    public static SemiMarkovModel AsModel(Matrix<double> chain)
    {
        var transitions = new List<Move>();
        for (int from = 0; from < chain.RowCount; from++)
        {
            double hazard = 1 - chain[from, from];
            if (hazard == 0)
            {
                continue;
            }

            HoldingLaw stays = HoldingLaw.Geometric(hazard);
            foreach (int to in Enumerable.Range(0, chain.RowCount).Except([from]))
            {
                transitions.Add(new Move($"{from}", $"{to}", chain[from, to] / hazard, stays));
            }
        }

        return SemiMarkovModel.FromProcess(new KnownProcess(transitions));
    }
}

namespace Sojourn.Wording;

/// <summary>The optimal string alignment distance, by which a misspelt name is matched to a known one.</summary>
internal static class EditDistance
{
    /// <summary>
    /// The fewest insertions, deletions, substitutions and swaps of neighbouring characters that turn one text into the other,
    /// without regard to case.
    /// </summary>
    public static int Between(string first, string second)
    {
        string a = first.ToUpperInvariant();
        string b = second.ToUpperInvariant();

        // distance[i, j] is the distance between the first i characters of a and the first j characters of b.
        var distance = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            distance[i, 0] = i;
        }

        for (int j = 0; j <= b.Length; j++)
        {
            distance[0, j] = j;
        }

        for (int i = 1; i <= a.Length; i++)
        {
            for (int j = 1; j <= b.Length; j++)
            {
                int byDeletion = distance[i - 1, j] + 1;
                int byInsertion = distance[i, j - 1] + 1;
                int substitutionCost = a[i - 1] == b[j - 1] ? 0 : 1;
                int bySubstitution = distance[i - 1, j - 1] + substitutionCost;
                distance[i, j] = Math.Min(Math.Min(byDeletion, byInsertion), bySubstitution);

                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                {
                    distance[i, j] = Math.Min(distance[i, j], distance[i - 2, j - 2] + 1);
                }
            }
        }

        return distance[a.Length, b.Length];
    }
}

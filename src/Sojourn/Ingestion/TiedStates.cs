namespace Sojourn.Ingestion;

/// <summary>
/// The states that each subject's rows showed at its last time, before the very last. A saved model keeps them, to recognise those
/// rows if they are sent again. The latest is in the <see cref="Cursor"/>; earlier ones are rare, and are held here.
/// </summary>
internal sealed class TiedStates
{
    private readonly Dictionary<int, List<RowState>> earlier = [];

    /// <summary>Forgets a subject's ties, as its clock has moved on.</summary>
    public static void Clear(ref Cursor cursor)
    {
        cursor.ShownBefore = RowState.None;
        cursor.HasEarlierTies = false;
    }

    /// <summary>Adds a state as the subject's latest tie.</summary>
    public void Push(int subject, ref Cursor cursor, RowState state)
    {
        if (!cursor.ShownBefore.IsNone)
        {
            if (!cursor.HasEarlierTies)
            {
                earlier[subject] = [];
                cursor.HasEarlierTies = true;
            }

            earlier[subject].Add(cursor.ShownBefore);
        }

        cursor.ShownBefore = state;
    }

    /// <summary>The subject's ties, in the order of their rows.</summary>
    public RowState[] Of(int subject, in Cursor cursor)
    {
        if (cursor.HasEarlierTies)
        {
            return [.. earlier[subject], cursor.ShownBefore];
        }

        return cursor.ShownBefore.IsNone ? [] : [cursor.ShownBefore];
    }
}

using Sojourn.Hazards;

namespace Sojourn.Solvers;

/// <summary>What follows from which transitions are possible, whatever their probabilities.</summary>
internal static class TransitionGraph
{
    /// <summary>From <see cref="ExactUntil(Origin[])"/>: exact at no time, not even 0.</summary>
    public const int NeverExact = -1;

    /// <summary>From <see cref="ExactUntil(Origin[])"/>: exact at every time.</summary>
    public const int AlwaysExact = int.MaxValue;

    /// <summary>The fewest transitions from any of the sources to each state, or null where none lead there.</summary>
    public static int?[] Distances(StateHazards[] kernel, IEnumerable<int> sources)
    {
        int?[] distances = new int?[kernel.Length];
        var queue = new Queue<int>(sources.Distinct());
        foreach (int source in queue)
        {
            distances[source] = 0;
        }

        while (queue.TryDequeue(out int state))
        {
            foreach (int exit in kernel[state].Exits)
            {
                if (distances[exit] is null)
                {
                    distances[exit] = distances[state] + 1;
                    queue.Enqueue(exit);
                }
            }
        }

        return distances;
    }

    /// <summary>
    /// For each state, the last time at which solving with the urns' means gives the exact posterior mean of being there. That
    /// holds while no path to the state can draw twice from one urn, which takes a return to a state and one step more.
    /// </summary>
    public static int[] ExactUntil(Origin[] origins) => origins.Select(ExactUntil).Aggregate((a, b) => [.. a.Zip(b, Math.Min)]);

    /// <summary>The closed communicating classes: sets of states that are never left, within which each leads to every other.</summary>
    public static int[][] ClosedClasses(Origin origin)
    {
        int[] reachable = [.. origin.Reachable];
        Dictionary<int, int?[]> distancesFrom = reachable.ToDictionary(state => state, state => Distances(origin.Kernel, [state]));
        bool Leads(int from, int to) => distancesFrom[from][to] is not null;

        var classes = new List<int[]>();
        foreach (int state in reachable)
        {
            // Each class is added once, when its first member comes up.
            int[] onward = Array.FindAll(reachable, other => Leads(state, other));
            if (onward[0] == state && onward.All(other => Leads(other, state)))
            {
                classes.Add(onward);
            }
        }

        return [.. classes];
    }

    /// <summary>For each state, whether it can be reached and is left for good at last.</summary>
    public static bool[] Transient(Origin origin)
    {
        HashSet<int> recurrent = [.. ClosedClasses(origin).SelectMany(members => members)];
        return [.. Enumerable.Range(0, origin.Kernel.Length).Select(state => origin.CanReach(state) && !recurrent.Contains(state))];
    }

    private static int[] ExactUntil(Origin origin)
    {
        int[] until = new int[origin.Kernel.Length];
        bool isProductOfUrns =
            origin.Uncertainty != Uncertainty.Mixed && origin.Delay == 0 && !origin.Positions.Any(position => position.UnknownStart);
        if (!isProductOfUrns)
        {
            Array.Fill(until, NeverExact);
            return until;
        }

        Array.Fill(until, AlwaysExact);
        foreach (int state in origin.Reachable)
        {
            int?[] fromExits = Distances(origin.Kernel, origin.Kernel[state].Exits);
            if (fromExits[state] is not int wayBack)
            {
                continue;
            }

            // Each transition takes a step at least: those that lead to the state, the one out of it, and those back.
            int earliestReturn = origin.Distances[state]!.Value + 1 + wayBack;
            for (int later = 0; later < until.Length; later++)
            {
                if (fromExits[later] is not null)
                {
                    until[later] = Math.Min(until[later], earliestReturn);
                }
            }
        }

        return until;
    }
}

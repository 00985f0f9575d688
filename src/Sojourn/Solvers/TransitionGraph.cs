using Sojourn.Hazards;

namespace Sojourn.Solvers;

/// <summary>What follows from which moves are possible, whatever their probabilities.</summary>
internal static class TransitionGraph
{
    /// <summary>The fewest moves from any of the sources to each state, or −1 where none lead there.</summary>
    public static int[] Distances(StateHazards[] kernel, IEnumerable<int> sources)
    {
        int[] distances = new int[kernel.Length];
        Array.Fill(distances, -1);
        var queue = new Queue<int>(sources.Distinct());
        foreach (int source in queue)
        {
            distances[source] = 0;
        }

        while (queue.TryDequeue(out int state))
        {
            foreach (int exit in kernel[state].Exits)
            {
                if (distances[exit] < 0)
                {
                    distances[exit] = distances[state] + 1;
                    queue.Enqueue(exit);
                }
            }
        }

        return distances;
    }

    /// <summary>
    /// For each state, the last time at which solving with the urns' means gives the exact posterior mean of being there, or −1.
    /// That holds while no path to the state can draw twice from one urn, which takes a return to a state and one step more.
    /// </summary>
    public static int[] ExactUntil(Origin[] parts) => parts.Select(ExactUntil).Aggregate((a, b) => [.. a.Zip(b, Math.Min)]);

    /// <summary>The sets of states that can be reached and never left, and within which every state leads to every other.</summary>
    public static int[][] ClosedClasses(Origin origin)
    {
        Dictionary<int, int[]> reach = origin.Reachable.ToDictionary(state => state, state => Distances(origin.Kernel, [state]));
        return
        [
            .. reach
                .Keys.Select(state => (First: state, Members: reach.Keys.Where(other => reach[state][other] >= 0).ToArray()))
                .Where(set => set.Members[0] == set.First && Array.TrueForAll(set.Members, member => reach[member][set.First] >= 0))
                .Select(set => set.Members),
        ];
    }

    /// <summary>For each state, whether it can be reached and is left for good at last.</summary>
    public static bool[] Transient(Origin origin)
    {
        HashSet<int> closed = [.. ClosedClasses(origin).SelectMany(members => members)];
        return [.. origin.Distances.Select((distance, state) => distance >= 0 && !closed.Contains(state))];
    }

    private static int[] ExactUntil(Origin origin)
    {
        int[] until = new int[origin.Kernel.Length];
        bool conjugate =
            origin.Uncertainty != Uncertainty.Mixed && origin.Delay == 0 && !Array.Exists(origin.Positions, cell => cell.UnknownStart);
        Array.Fill(until, conjugate ? int.MaxValue : -1);
        foreach (int state in conjugate ? origin.Reachable : [])
        {
            int[] onward = Distances(origin.Kernel, origin.Kernel[state].Exits);
            for (int later = 0; onward[state] >= 0 && later < until.Length; later++)
            {
                until[later] = onward[later] < 0 ? until[later] : Math.Min(until[later], origin.Distances[state] + onward[state] + 1);
            }
        }

        return until;
    }
}

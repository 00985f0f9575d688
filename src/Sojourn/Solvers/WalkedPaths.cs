using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Numerics;

namespace Sojourn.Solvers;

/// <summary>Simulates paths under hazards that change with time. Each follows a posterior draw of its own.</summary>
internal sealed class WalkedPaths : IPathSampler
{
    /// <summary>The random stream of the path's own choices.</summary>
    private const int PathStream = -1;

    private readonly Origin origin;
    private readonly long seed;
    private readonly HazardDraw<Scalar>?[] draws;
    private readonly SubjectWalk<Scalar> walk;
    private readonly List<PathEntry> entries = [];

    public WalkedPaths(Origin origin, int horizon, long seed)
    {
        this.origin = origin;
        this.seed = seed;
        var scope = new DrawScope(AtMeans: false);
        draws = Array.ConvertAll(origin.Kernel, hazards => hazards.IsAbsorbing ? null : hazards.CreateDraw<Scalar>(scope));
        walk = new SubjectWalk<Scalar>(horizon, transition => entries.Add(new PathEntry(transition.Time, transition.To)));
    }

    public ReadOnlySpan<PathEntry> Sample(int number)
    {
        walk.Begin(new DrawBatch(seed, number), PathStream);
        walk.Use(origin.Kernel, draws);
        Position start = origin.Positions[Weights.Pick(Array.ConvertAll(origin.Positions, position => position.Weight), walk.RandomOf(0))];
        entries.Clear();
        entries.Add(new PathEntry(0, start.State));
        walk.Follow(start.State, StayContext.Of(start), start.Age, 1.0);
        return CollectionsMarshal.AsSpan(entries);
    }
}

namespace Sojourn.Processes;

/// <summary>Blackwell and MacQueen's urn, whose draws are a sample from a Dirichlet process. It changes as it is drawn from.</summary>
/// <typeparam name="T">The type of the colours.</typeparam>
/// <param name="process">The process whose base measure gives the initial contents.</param>
public sealed class DirichletUrn<T>(DirichletProcess<T> process)
    where T : notnull
{
    private readonly OrderedDictionary<T, double> added = [];

    /// <summary>The number of balls of all colours.</summary>
    public double Total { get; private set; } = process.TotalMass;

    /// <summary>The number of balls of one colour.</summary>
    public double Balls(T colour) => process.Mass(colour) + added.GetValueOrDefault(colour);

    /// <summary>Puts in more balls of a colour.</summary>
    public void Add(T colour, double balls)
    {
        Reinforcement.RequireCount(balls);
        if (balls > 0)
        {
            added[colour] = added.GetValueOrDefault(colour) + balls;
            Total += balls;
        }
    }

    /// <summary>Draws a ball and puts it back with more of its colour.</summary>
    public T Draw(Random random, double reinforcement = 1)
    {
        ArgumentNullException.ThrowIfNull(random);

        // The initial balls come first, and the added ones after them.
        double positionAmongAdded = (random.NextDouble() * Total) - process.TotalMass;
        bool isInitialBall = positionAmongAdded < 0 || added.Count == 0;
        T colour = isInitialBall ? process.Sample(random) : DirichletProcess<T>.ValueAt(added, positionAmongAdded);
        Add(colour, reinforcement);
        return colour;
    }
}

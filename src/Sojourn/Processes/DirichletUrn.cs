namespace Sojourn.Processes;

/// <summary>Blackwell and MacQueen's urn, whose draws are a sample from a Dirichlet process. It changes as it is drawn from.</summary>
/// <typeparam name="T">The colours.</typeparam>
/// <param name="process">The process whose base measure gives the first contents.</param>
public sealed class DirichletUrn<T>(DirichletProcess<T> process)
    where T : notnull
{
    private readonly OrderedDictionary<T, double> added = [];

    /// <summary>All the balls in the urn.</summary>
    public double Total { get; private set; } = process.TotalMass;

    /// <summary>The balls of one colour.</summary>
    public double Balls(T colour) => process.Mass(colour) + added.GetValueOrDefault(colour);

    /// <summary>Puts in more balls of a colour.</summary>
    public void Add(T colour, double balls)
    {
        if (Reinforcement.Checked(balls) > 0)
        {
            added[colour] = added.GetValueOrDefault(colour) + balls;
            Total += balls;
        }
    }

    /// <summary>Draws a ball and puts it back with more of its colour.</summary>
    public T Draw(Random random, double reinforcement = 1)
    {
        ArgumentNullException.ThrowIfNull(random);
        double position = (random.NextDouble() * Total) - process.TotalMass;
        T colour = position < 0 || added.Count == 0 ? process.Sample(random) : DirichletProcess<T>.Pick(added, position);
        Add(colour, reinforcement);
        return colour;
    }
}

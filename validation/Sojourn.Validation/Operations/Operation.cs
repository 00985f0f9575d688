namespace Sojourn.Validation;

/// <summary>
/// A simulated operation in which hazards depend on more than the state and the time in it. It is watched up to a step, and one total
/// is then forecast. The simulation shares no code with Sojourn.
/// </summary>
internal abstract class Operation
{
    /// <summary>The true expectation of a total is the mean of so many futures.</summary>
    private const int FuturesForTruth = 300;

    public abstract string Name { get; }

    /// <summary>The last step that is observed.</summary>
    public abstract int Now { get; }

    public abstract int Horizon { get; }

    /// <summary>The states whose entries up to the horizon make the total.</summary>
    public abstract string[] Counted { get; }

    public abstract Duration Step { get; }

    /// <summary>The fixed covariates of the subjects.</summary>
    public virtual string[] Covariates => [];

    public virtual IReadOnlyList<TimedValues> Series => [];

    public virtual IReadOnlyList<TimedValues> Scenario => [];

    /// <summary>The time of a step.</summary>
    public abstract Moment TimeOf(int step);

    /// <summary>Simulates the past.</summary>
    public History Observe(Random random)
    {
        var history = new History();
        var economy = new Economy();
        for (int step = 0; step <= Now; step++)
        {
            Advance(history.Units, step, economy, random, history.Events);
            Admit(history.Units, step, random, history.Events);
        }

        history.Economy = economy;
        return history;
    }

    /// <summary>The subjects that are open now, at the horizon of one future.</summary>
    public List<Unit> Continue(History history, Random random, bool withArrivals = false, int? steps = null)
    {
        List<Unit> units = [.. history.Units.Where(unit => IsOpen(unit.State)).Select(unit => unit with { Entries = 0 })];
        Economy economy = history.Economy with { };
        for (int step = Now + 1; step <= Now + (steps ?? Horizon); step++)
        {
            Advance(units, step, economy, random, events: null);
            if (withArrivals)
            {
                Admit(units, step, random, events: null);
            }
        }

        return units;
    }

    public static int Total(List<Unit> units) => units.Sum(unit => unit.Entries);

    public double ExpectedTotal(History history, Random random) =>
        Enumerable.Range(0, FuturesForTruth).Average(_ => Total(Continue(history, random)));

    protected abstract bool IsOpen(string state);

    /// <summary>The subjects that begin at a step.</summary>
    protected abstract IEnumerable<Unit> Arrivals(int step, Random random);

    /// <summary>The intensity of each exit of a subject at a step.</summary>
    protected abstract (string Next, double Intensity)[] Exits(Unit unit, int step, Economy economy);

    /// <summary>Moves on what all subjects share.</summary>
    protected virtual void Advance(Economy economy, Random random) { }

    private void Admit(List<Unit> units, int step, Random random, List<StateEvent>? events)
    {
        foreach (Unit arrival in Arrivals(step, random))
        {
            Unit unit = arrival with { Id = $"{units.Count}", Born = step, Entered = step };
            units.Add(unit);
            events?.Add(EventOf(unit, step));
        }
    }

    private void Advance(List<Unit> units, int step, Economy economy, Random random, List<StateEvent>? events)
    {
        Advance(economy, random);
        foreach (Unit unit in units.Where(unit => IsOpen(unit.State)))
        {
            (string Next, double Intensity)[] exits = Exits(unit, step, economy);
            double total = exits.Sum(exit => exit.Intensity);
            if (random.NextDouble() < Math.Exp(-total))
            {
                continue;
            }

            double pick = random.NextDouble() * total;
            int taken = 0;
            while (taken < exits.Length - 1 && pick >= exits[taken].Intensity)
            {
                pick -= exits[taken].Intensity;
                taken++;
            }

            unit.State = exits[taken].Next;
            unit.Entered = step;
            unit.Entries += Counted.Contains(unit.State) ? 1 : 0;
            events?.Add(EventOf(unit, step));
        }
    }

    private StateEvent EventOf(Unit unit, int step) =>
        new(unit.Id, TimeOf(step), unit.State) { Covariates = Covariates.ToDictionary(name => name, _ => (object?)unit.Risk) };
}

/// <summary>One subject of an operation.</summary>
/// <param name="Risk">Its covariate, or its own hidden tendency.</param>
internal sealed record Unit(double Risk)
{
    public string Id { get; init; } = "";

    public int Born { get; init; }

    public required string State { get; set; }

    public int Entered { get; set; }

    /// <summary>Its entries to the counted states.</summary>
    public int Entries { get; set; }
}

/// <summary>What all subjects share at a step.</summary>
internal sealed record Economy
{
    /// <summary>The log hazard ratio of the present shock.</summary>
    public double Shock { get; set; }
}

/// <summary>The observed past of an operation, and its true state at the end.</summary>
internal sealed class History
{
    public List<StateEvent> Events { get; } = [];

    public List<Unit> Units { get; } = [];

    public Economy Economy { get; set; } = new();
}

using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>
/// A chain's present draw of how stays in one state end: θ, and the hazards given θ. Hazards are drawn as far as they are asked for,
/// so that no length of stay is ruled out. A stay's age is the number of steps that it has outlasted.
/// </summary>
/// <remarks>
/// The tables run backward, from the oldest age down to age 0, and end in zeros. The filter keeps stays in the order in which they
/// began, which is the order of falling age, and so can multiply them by a table a whole vector at a time.
/// </remarks>
internal sealed class StayDistribution : ILaneJob<ILogDensity>
{
    /// <summary>The zeros after age 0, which let the widest vector be read from any age.</summary>
    public const int Padding = 8;

    /// <summary>No probability is below this, so that the data win over a distribution that would forbid them.</summary>
    private const double MinProbability = 1e-40;

    /// <summary>A chain starts from a smooth distribution, with this log κ, so that it does not begin by favouring odd lengths.</summary>
    private const double FirstLogKappa = 9;

    /// <summary>Each other hyper-parameter starts in an interval of this width around its prior mean.</summary>
    private const double FirstThetaRange = 0.5;

    // The Gibbs steps for θ. A lattice has as many points as the widest vector has lanes.
    private const int LatticePoints = 8;
    private const int StepsPerParameter = 2;

    /// <summary>The finest lattice's spacing, as a share of the prior's spread over the square root of the number of stays.</summary>
    private const double FinestSpacing = 0.25;

    private readonly StateSpec spec;
    private readonly UrnPrior prior;
    private readonly Scalar[] stepHazards;
    private RiskTable risk;

    /// <summary>Null for an absorbing state.</summary>
    private HazardDraw<Scalar>? draw;

    /// <summary>How many ages the tables have room for.</summary>
    private int capacity;

    public StayDistribution(StateSpec spec, double meanStay)
    {
        this.spec = spec;
        prior = HiddenPrior.Of(spec, meanStay);
        risk = new RiskTable([], spec.Exits);
        stepHazards = new Scalar[prior.Colours];
        Theta = [.. prior.Means];
        Exits = spec.Exits;
        Channels = spec.Exits.Length == 0 ? 0 : prior.Colours;
        HazardTables = [.. Enumerable.Range(0, prior.Colours).Select(_ => new double[Padding])];
    }

    public int[] Exits { get; private set; }

    public int Channels { get; }

    /// <summary>The array is replaced and never changed, so a sample may keep it.</summary>
    public double[] Theta { get; private set; }

    /// <summary>Each exit's share of its channel.</summary>
    public double[] Shares { get; private set; } = [];

    /// <summary>The tables hold the present draw for the ages below this.</summary>
    public int AgesDrawn { get; private set; }

    /// <summary>The probability of surviving the step after each age. See <see cref="IndexOf"/>.</summary>
    public double[] SurvivalTable { get; private set; } = new double[Padding];

    /// <summary>By channel, the hazard of the step after each age. An absorbing state has one table, of zeros.</summary>
    public double[][] HazardTables { get; }

    public int ChannelOf(int exit) => Channels == 1 ? 0 : exit;

    /// <summary>The place of an age in the tables.</summary>
    public int IndexOf(int age) => capacity - 1 - age;

    /// <summary>The probability that a stay of this age survives its next step.</summary>
    public double Survival(int age) => SurvivalTable[IndexOf(age)];

    /// <summary>The probability that a stay of this age ends at its next step, through a channel.</summary>
    public double Hazard(int channel, int age) => HazardTables[channel][IndexOf(age)];

    /// <summary>Gives θ a random starting value.</summary>
    public void Scatter(Random random)
    {
        double[] theta = [.. prior.Means];
        for (int d = 0; d < theta.Length; d++)
        {
            bool isLogKappa = prior.Precision is null && d == theta.Length - 1;
            theta[d] = isLogKappa ? FirstLogKappa : theta[d] + (FirstThetaRange * (random.NextDouble() - 0.5));
        }

        Theta = theta;
    }

    /// <summary>Updates θ given some stays, with the urns integrated out, and then draws the urns.</summary>
    public void Learn(IReadOnlyList<Tally> stays, Random random)
    {
        risk = new RiskTable(stays, Exits);
        if (Exits.Length > 0 && Theta.Length > 0)
        {
            ILogDensity evidence = LaneWidth.Widest.Run(this);
            for (int step = 0; step < StepsPerParameter * Theta.Length; step++)
            {
                UpdateParameter(step % Theta.Length, evidence, random);
            }
        }

        DrawUrns(random);
    }

    /// <summary>Takes θ and the stays from a sample, and draws the urns given them.</summary>
    public void Restore(StateSample sample, Random random)
    {
        Theta = sample.Theta;
        risk = new RiskTable(sample.Stays, Exits);
        DrawUrns(random);
    }

    /// <summary>Makes the stays of the present draw, which has one channel, lead to each of these states with equal probability.</summary>
    public void LeadTo(int[] exits)
    {
        Exits = exits;
        Shares = Array.ConvertAll(exits, _ => 1.0 / exits.Length);
    }

    /// <summary>Draws the urns afresh, given θ and the stays that were last learned from.</summary>
    public void DrawUrns(Random random)
    {
        AgesDrawn = 0;
        if (Exits.Length == 0)
        {
            return;
        }

        long seed = (long)(random.NextDouble() * long.MaxValue);
        draw = UrnPosterior.GivenTheta(spec, prior, risk, Theta).CreateDraw<Scalar>(new DrawScope(AtMeans: false));
        draw.Begin(new DrawBatch(seed, 0), 0);
        Shares = Array.ConvertAll(draw.Shares.ToArray(), share => Math.Max(MinProbability, share.Value));
    }

    /// <summary>Takes another distribution's probability of each exit, unless that depends on the length of stay.</summary>
    public void ShareExitsOf(StayDistribution other)
    {
        if (other.Channels == 1)
        {
            Shares = other.Shares;
        }
    }

    /// <summary>Fills in the tables for so many ages. It may replace them, and so move every age's place.</summary>
    public void DrawAges(int count)
    {
        if (count > capacity)
        {
            Grow(count);
        }

        while (AgesDrawn < count)
        {
            int index = IndexOf(AgesDrawn);
            double survival = draw is null ? 1 : draw.Hazards(AgesDrawn + 1, StayContext.None, stepHazards).Value;
            SurvivalTable[index] = Math.Max(MinProbability, survival);
            for (int channel = 0; channel < Channels; channel++)
            {
                HazardTables[channel][index] = Math.Max(MinProbability, stepHazards[channel].Value);
            }

            AgesDrawn++;
        }
    }

    ILogDensity ILaneJob<ILogDensity>.Run<V>() => new UrnEvidence<V>(prior, risk);

    /// <summary>
    /// A Gibbs step among evenly spaced values of one hyper-parameter. It leaves the posterior unchanged because the present value
    /// is equally likely to be any of them, and the spacing does not depend on it.
    /// </summary>
    private void UpdateParameter(int d, ILogDensity evidence, Random random)
    {
        int present = random.Next(0, LatticePoints);

        // The spacing is log-uniform between the prior's spread and the finest.
        double spacing = prior.Spreads[d] * Math.Pow(FinestSpacing / Math.Sqrt(1 + risk.EndedStays), random.NextDouble());
        double[][] lattice = new double[LatticePoints][];
        for (int point = 0; point < lattice.Length; point++)
        {
            lattice[point] = [.. Theta];
            lattice[point][d] += (point - present) * spacing;
        }

        Theta = lattice[Weights.PickByLogs(evidence.Evaluate(lattice), random)];
    }

    private void Grow(int extraAges)
    {
        capacity += extraAges;
        SurvivalTable = [.. new double[extraAges], .. SurvivalTable];
        for (int channel = 0; channel < HazardTables.Length; channel++)
        {
            HazardTables[channel] = [.. new double[extraAges], .. HazardTables[channel]];
        }
    }
}

using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>
/// One state's law of stays within a chain: θ, and hazards drawn as far as they are asked for, so that no length is ruled out.
/// </summary>
internal sealed class SampledLaw(StateSpec spec, UrnPrior prior) : ILaneJob<ILogDensity>
{
    /// <summary>No chance is below this, so the data win over a law that would forbid them.</summary>
    private const double Least = 1e-40;
    private const int Candidates = 8,
        Padding = 8;

    private readonly Scalar[] scratch = new Scalar[prior.Colours];
    private RiskTable risk = new([], spec.Exits);
    private HazardDraw<Scalar>? draw;

    public int[] Exits => spec.Exits;

    public double[] Theta { get; set; } = [.. prior.Means];

    public int Channels { get; } = spec.Exits.Length == 0 ? 0 : prior.Colours;

    /// <summary>The chances of going on, and then of ending by each channel. Each runs from the oldest age to <see cref="Youngest"/>, with zeros after.</summary>
    public double[][] Tables { get; } = [.. Enumerable.Repeat(new double[Padding], 1 + prior.Colours)];

    /// <summary>Where age 0 is in the tables.</summary>
    public int Youngest { get; private set; } = -1;

    /// <summary>Each exit's share of its channel.</summary>
    public double[] Shares { get; private set; } = [];

    /// <summary>How many steps have been drawn.</summary>
    public int Ready { get; private set; }

    public int ChannelOf(int exit) => Channels == 1 ? 0 : exit;

    /// <summary>The chance of outlasting the step after an age.</summary>
    public double Survive(int age) => Tables[0][Youngest - age];

    public double Ends(int channel, int age) => Tables[1 + channel][Youngest - age];

    /// <summary>Moves θ given some stays, with the urns integrated out, and then draws the urns.</summary>
    public void Learn(IReadOnlyList<Tally> stays, Random random)
    {
        risk = new RiskTable(stays, spec.Exits);
        ILogDensity? evidence = Exits.Length > 0 && Theta.Length > 0 ? LaneWidth.Widest.Run(this) : null;
        for (int move = 0; evidence is not null && move < 2 * Theta.Length; move++)
        {
            // A Gibbs step among evenly spaced values, of which the present one is any with equal chance.
            (int d, int here) = (move % Theta.Length, random.Next(0, Candidates));
            double spacing = prior.Spreads[d] * Math.Pow(0.25 / Math.Sqrt(1 + risk.EndedStays), random.NextDouble());
            double[][] points =
            [
                .. Enumerable
                    .Range(0, Candidates)
                    .Select(i => (double[])[.. Theta[..d], Theta[d] + ((i - here) * spacing), .. Theta[(d + 1)..]]),
            ];
            Theta = points[Weights.PickByLogs(evidence.Evaluate(points), random)];
        }

        Draw(random);
    }

    /// <summary>Draws the urns afresh, given θ and the stays last learned from.</summary>
    public void Draw(Random random)
    {
        Ready = 0;
        if (Exits.Length > 0)
        {
            draw = new UrnPosterior(spec, prior, risk, new Mixture([Theta], [1], 0)).CreateDraw<Scalar>(new DrawScope(AtMeans: false));
            draw.Begin(new DrawBatch((long)(random.NextDouble() * long.MaxValue), 0), 0);
            Shares = [.. draw.Shares.ToArray().Select(share => Math.Max(Least, share.Value))];
        }
    }

    /// <summary>Takes another law's chances of each exit, where they do not depend on the length.</summary>
    public void ShareExitsOf(SampledLaw other) => Shares = other.Channels == 1 ? other.Shares : Shares;

    public void Extend(int steps)
    {
        if (steps > Youngest + 1)
        {
            Youngest += steps;
            for (int table = 0; table < Tables.Length; table++)
            {
                Tables[table] = [.. new double[steps], .. Tables[table]];
            }
        }

        for (; Ready < steps; Ready++)
        {
            Tables[0][Youngest - Ready] = draw is null ? 1 : Math.Max(Least, draw.Hazards(Ready + 1, StayContext.None, scratch).Value);
            for (int channel = 0; channel < Channels; channel++)
            {
                Tables[1 + channel][Youngest - Ready] = Math.Max(Least, scratch[channel].Value);
            }
        }
    }

    ILogDensity ILaneJob<ILogDensity>.Run<V>() => new UrnEvidence<V>(prior, risk);
}

using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>
/// The row of urns of Muliere, Secchi and Walker, one per step, whose stays are a sample from a beta-Stacy process.
/// It changes as it is drawn from, and an urn takes up memory only once something is added to it.
/// </summary>
/// <param name="process">The process whose centre and precision give the first contents.</param>
public sealed class BetaStacyUrns(BetaStacyProcess process)
{
    private readonly Dictionary<int, (double Black, double White)> added = [];

    /// <summary>The balls in a step's urn that end the stay.</summary>
    public double Black(int step) => process.Black(step) + added.GetValueOrDefault(step).Black;

    /// <summary>The balls with which it goes on.</summary>
    public double White(int step) => process.White(step) + added.GetValueOrDefault(step).White;

    /// <summary>The chance of a black ball, which holds also where the numbers of balls have underflowed.</summary>
    public double Hazard(int step) =>
        added.ContainsKey(step) && Black(step) is double black ? black / (black + White(step)) : process.Centre.Hazard(step);

    /// <summary>Puts more balls in a step's urn.</summary>
    public void Add(int step, double black, double white)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(step, 1);
        if (Reinforcement.Checked(black) + Reinforcement.Checked(white) > 0)
        {
            (double Black, double White) before = added.GetValueOrDefault(step);
            added[step] = (before.Black + black, before.White + white);
        }
    }

    /// <summary>Draws from urn 1, 2, … until a black ball comes, puts each back with more of its colour, and gives that step.</summary>
    /// <exception cref="SojournException">No black ball came within a million steps.</exception>
    public int Draw(Random random, double reinforcement = 1)
    {
        ArgumentNullException.ThrowIfNull(random);
        for (int step = 1; step <= Limits.MaxStaySteps; step++)
        {
            bool ends = random.NextDouble() < Hazard(step);
            Add(step, ends ? reinforcement : 0, ends ? 0 : reinforcement);
            if (ends)
            {
                return step;
            }
        }

        throw new SojournException($"The stay outlasted {Words.Count(Limits.MaxStaySteps, "step")}. Centre the process on a coarser grid.");
    }
}

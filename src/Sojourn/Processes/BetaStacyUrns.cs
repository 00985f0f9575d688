using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Processes;

/// <summary>
/// The row of urns of Muliere, Secchi and Walker, one per step, whose stays are a sample from a beta-Stacy process.
/// It changes as it is drawn from, and an urn takes up memory only once something is added to it.
/// </summary>
/// <param name="process">The process whose centre and precision give the initial contents.</param>
public sealed class BetaStacyUrns(BetaStacyProcess process)
{
    private readonly Dictionary<int, (double Black, double White)> addedByStep = [];

    /// <summary>The balls in a step's urn that end the stay.</summary>
    public double Black(int step) => process.Black(step) + addedByStep.GetValueOrDefault(step).Black;

    /// <summary>The balls in a step's urn that continue the stay.</summary>
    public double White(int step) => process.White(step) + addedByStep.GetValueOrDefault(step).White;

    /// <summary>The probability of drawing a black ball. It is accurate also where the numbers of balls have underflowed.</summary>
    public double Hazard(int step)
    {
        if (!addedByStep.ContainsKey(step))
        {
            return process.Centre.Hazard(step);
        }

        double black = Black(step);
        return black / (black + White(step));
    }

    /// <summary>Puts more balls in a step's urn.</summary>
    public void Add(int step, double black, double white)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(step, 1);
        Reinforcement.RequireCount(black);
        Reinforcement.RequireCount(white);
        if (black + white > 0)
        {
            (double Black, double White) before = addedByStep.GetValueOrDefault(step);
            addedByStep[step] = (before.Black + black, before.White + white);
        }
    }

    /// <summary>
    /// Draws from urn 1, 2, … until a black ball comes, and returns that step. Each ball is put back with more of its colour.
    /// </summary>
    /// <exception cref="SojournException">No black ball came within a million steps.</exception>
    public int Draw(Random random, double reinforcement = 1)
    {
        ArgumentNullException.ThrowIfNull(random);
        for (int step = 1; step <= Limits.MaxStaySteps; step++)
        {
            bool isBlack = random.NextDouble() < Hazard(step);
            AddOfColour(step, isBlack, reinforcement);
            if (isBlack)
            {
                return step;
            }
        }

        throw new SojournException(
            ErrorCode.LimitExceeded,
            $"The stay outlasted {Words.Count(Limits.MaxStaySteps, "step")}. Centre the process on a coarser grid."
        );
    }

    internal void AddOfColour(int step, bool isBlack, double balls) => Add(step, black: isBlack ? balls : 0, white: isBlack ? 0 : balls);
}

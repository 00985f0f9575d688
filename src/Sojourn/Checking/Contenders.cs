using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Models;

namespace Sojourn.Checking;

/// <summary>The models that a check compares. Their names are those of the "model" column.</summary>
internal enum Contender
{
    Sojourn,
    Markov,
    Weibull,
}

/// <summary>The checked model and two simpler ones, all fitted to the same stays.</summary>
internal sealed class Contenders(Model own, Model weibull)
{
    /// <summary>Keeps the hazard of a geometric distribution that is made from counts above zero.</summary>
    public const double MinHazard = 1e-12;

    public static readonly Contender[] All = Enum.GetValues<Contender>();

    private readonly StateHazards[] markov = Array.ConvertAll(own.Kernel, ConstantHazards);

    /// <summary>The kernel that one of the models gives the subject of a stay.</summary>
    public StateHazards[] KernelOf(Contender contender, in TimedStay stay) =>
        contender switch
        {
            Contender.Sojourn => own.KernelOf(stay.Key.Profile),
            Contender.Markov => markov,
            _ => weibull.KernelOf(stay.Key.Profile),
        };

    /// <summary>A Markov chain's state, at the posterior means under a uniform prior on exits and Jeffreys' prior on the hazard.</summary>
    private static StateHazards ConstantHazards(StateHazards fitted)
    {
        if (fitted.Risk is not RiskTable risk)
        {
            return fitted;
        }

        double total = risk.Transitions.Sum() + risk.Transitions.Length;
        double[] exitProbabilities = Array.ConvertAll(risk.Transitions, count => (count + 1) / total);
        double hazard = Math.Clamp((risk.EndedStays + 0.5) / (risk.Exposure + 1), MinHazard, 1);
        return new KnownHazards(fitted.Exits, exitProbabilities, [HoldingLaw.Geometric(hazard)]);
    }
}

using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Models.Urns;
using Sojourn.Processes;
using Sojourn.Wording;

namespace Sojourn;

/// <summary>Turns a model with a fixed prior into the paper's own objects.</summary>
internal static class ConjugatePosterior
{
    public static SemiMarkovBetaStacy<string> Of(Model model)
    {
        (DirichletProcess<string>, BetaStacyProcess)?[] states = [.. model.States.Select((_, state) => OfState(model, state))];
        return new SemiMarkovBetaStacy<string>(name => states[StateIndex.Of(model.States, name, "The posterior")], model.States);
    }

    private static (DirichletProcess<string>, BetaStacyProcess)? OfState(Model model, int state)
    {
        if (model.Kernel[state].IsAbsorbing)
        {
            return null;
        }

        if (model.Kernel[state] is not UrnPosterior { Uncertainty: Uncertainty.Conjugate, Channels: 1 } urns)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"State {Words.Quote(model.States[state])} has no single beta-Stacy posterior. "
                    + $"That needs a prior with holding and precision, and independent exits."
            );
        }

        string[] exits = Array.ConvertAll(urns.Exits, exit => model.States[exit]);
        var exitPrior = new DirichletProcess<string>(exits.Zip(urns.Spec.Masses, KeyValuePair.Create));
        var stayPrior = new BetaStacyProcess(urns.Prior.Centre!, urns.Prior.Precision!);
        return (exitPrior.With(exits.Zip(urns.Risk.Transitions)), stayPrior.With(urns.Risk.Stays));
    }
}

using Sojourn.Numerics;
using Sojourn.Storage;

namespace Sojourn.Models.Regression;

/// <summary>The saved form of a <see cref="RegressionModel"/>: for each transition, θ's posterior and the groups' factors.</summary>
internal static class RegressionFile
{
    public static SavedForm Write(RegressionModel model)
    {
        var learned = new List<string>();
        foreach ((string state, RegressionPosterior? posterior) in model.States.Zip(model.View.States))
        {
            if (posterior is not null)
            {
                IEnumerable<string> transitions = posterior.Transitions.Select(transition => WriteTransition(transition.Learned));
                learned.Add(JsonText.Object(("state", JsonText.Of(state)), ("moves", JsonText.List(transitions))));
            }
        }

        return new SavedForm([], learned);
    }

    public static RegressionModel Read(JsonPlace file, Histories data, FitOptions options)
    {
        var learned = new LearnedStates(file);
        return RegressionModel.Assemble(data, options, ReadState, CancellationToken.None);

        RegressionPosterior ReadState(string state, RegressionData stays)
        {
            JsonPlace[] transitions = learned[state]["moves"].Tuple(stays.Spec.Exits.Length);
            return new RegressionPosterior(stays, weibullOnly: false, Array.ConvertAll(transitions, place => ReadTransition(place, stays)));
        }
    }

    private static string WriteTransition(LearnedTransition transition) =>
        JsonText.Object([
            ("factors", JsonText.List(transition.Factors.Select(JsonText.Of))),
            .. LearnedStates.Write(transition.Knot, transition.Mixture),
        ]);

    private static LearnedTransition ReadTransition(JsonPlace place, RegressionData stays)
    {
        place.Only("factors", "knot", "logEvidence", "points");
        double? knot = LearnedStates.ReadKnot(place);
        int dimension = stays.BaselinePrior(0, weibullOnly: false, knot).Dimension + stays.Terms;
        Mixture posterior = LearnedStates.ReadPosterior(place, dimension);
        double[] factors = Array.ConvertAll(place["factors"].Tuple(stays.Groups), factor => factor.Within(1e-100, 1e100));
        return new LearnedTransition(knot, posterior, factors);
    }
}

using Sojourn.Numerics;
using Sojourn.Storage;

namespace Sojourn.Models.Regression;

/// <summary>The saved form of a <see cref="RegressionModel"/>: for each transition, θ's posterior and the groups' factors.</summary>
internal static class RegressionFile
{
    // A group's factor outside this range is damage.
    private const double MinFactor = 1e-100;
    private const double MaxFactor = 1e100;

    public static SavedForm Write(RegressionModel model)
    {
        var learned = new List<string>();
        foreach ((string state, RegressionPosterior? posterior) in model.States.Zip(model.View.Posteriors))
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
            JsonPlace[] transitions = learned[state]["moves"].Tuple(stays.ExitCount);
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

        // Every exit's baseline has as many hyper-parameters, given the knot.
        int dimension = stays.BaselinePrior(exit: 0, weibullOnly: false, knot).Dimension + stays.TermCount;
        Mixture posterior = LearnedStates.ReadPosterior(place, dimension);
        double[] factors = Array.ConvertAll(place["factors"].Tuple(stays.GroupCount), factor => factor.Within(MinFactor, MaxFactor));
        return new LearnedTransition(knot, posterior, factors);
    }
}

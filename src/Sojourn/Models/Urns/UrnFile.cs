using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Storage;

namespace Sojourn.Models.Urns;

/// <summary>The saved form of an <see cref="UrnModel"/>. The urns follow from the stays, so only θ's posterior is kept.</summary>
internal static class UrnFile
{
    public static SavedForm Write(UrnModel model)
    {
        var learned = new List<string>();
        foreach ((string state, UrnPosterior? posterior) in model.States.Zip(model.Posteriors))
        {
            if (posterior is not null)
            {
                learned.Add(WriteState(state, posterior));
            }
        }

        return new SavedForm([], learned);
    }

    public static UrnModel Read(JsonPlace file, Histories data, FitOptions options)
    {
        var learned = new LearnedStates(file);
        var structure = new ModelStructure(data, options);
        UrnPosterior?[] posteriors = structure.FitEachState(
            state => ReadState(learned[structure.States[state]], structure.Specs[state], structure.Stays[state]),
            options.Threads,
            CancellationToken.None
        );
        return new UrnModel(data, options, structure, posteriors);
    }

    private static string WriteState(string state, UrnPosterior posterior)
    {
        int[] spikes = posterior.Prior.Spikes;
        return JsonText.Object([
            ("state", JsonText.Of(state)),
            ("byDuration", JsonText.IfSet(posterior.Channels > 1)),
            ("spikes", spikes.Length == 0 ? null : JsonText.List(spikes.Select(step => JsonText.Of(step)))),
            .. LearnedStates.Write(posterior.Prior.Knot, posterior.Mixture),
        ]);
    }

    private static UrnPosterior ReadState(JsonPlace place, StateSpec spec, List<Tally> stays)
    {
        var risk = new RiskTable(stays, spec.Exits);
        IEnumerable<JsonPlace> spikeList = place.Optional("spikes")?.Items ?? [];
        int[] spikes = [.. spikeList.Select(step => step.Whole(1, risk.LongestStay)).Order()];
        bool byDuration = place.Optional("byDuration")?.Flag ?? false;
        UrnPrior prior = StateLearner.PriorOf(spec, risk, byDuration, LearnedStates.ReadKnot(place), spikes);
        return new UrnPosterior(spec, prior, risk, LearnedStates.ReadPosterior(place, prior.Dimension));
    }
}

using Sojourn.Data;
using Sojourn.Hazards;
using Sojourn.Models.Regression;
using Sojourn.Models.Urns;
using Sojourn.Numerics;

namespace Sojourn.Models;

/// <summary>Puts a model together from its states' posteriors, which are learned in parallel or come from a file.</summary>
internal static class Fitter
{
    /// <summary>Gives one state's posterior from its name, its settings and its stays.</summary>
    public delegate T Learner<out T>(string state, StateSpec spec, List<Tally> stays);

    /// <summary>Learns whichever kind of model the data call for. With weibullOnly, the parametric one that a check compares it with.</summary>
    public static SemiMarkovModel Learn(Histories? data, FitOptions options, CancellationToken cancellation, bool weibullOnly = false) =>
        data?.Profiles.Any == true
            ? WithRegression(data, options, (_, state) => RegressionPosterior.Learn(state, weibullOnly, cancellation), cancellation)
            : Plain(
                data,
                options,
                (_, spec, stays) =>
                    StateLearner.Learn(
                        weibullOnly
                            ? spec with
                            {
                                Prior = new StatePrior { Precision = Precision.Rigid },
                                ExitModel = ExitModel.Independent,
                            }
                            : spec,
                        stays,
                        cancellation
                    ),
                cancellation
            );

    public static SemiMarkovModel Plain(Histories? data, FitOptions options, Learner<StateHazards> learn, CancellationToken cancellation)
    {
        var structure = new ModelStructure(data, options);
        return Assemble(
            data,
            options,
            structure,
            Array.ConvertAll(EachState(structure, options, learn, cancellation), state => state ?? KnownHazards.Absorbing),
            null
        );
    }

    public static SemiMarkovModel WithRegression(
        Histories data,
        FitOptions options,
        Func<string, RegressionData, RegressionPosterior> learn,
        CancellationToken cancellation
    )
    {
        if (
            options.Exits == ExitModel.Independent
            || options.Prior?.States.Values.Any(prior => prior.Holding is not null || prior.Precision is not null) == true
        )
        {
            throw new SojournException(
                "With --covariates or --by, each exit has a hazard of its own, which is learned. Leave out --exits independent, and any holding or precision in the prior."
            );
        }

        var structure = new ModelStructure(data, options);
        double[] weights = new double[data.Profiles.Texts.Length];
        foreach (Tally stay in structure.Stays.Where((_, state) => structure.Specs[state].Exits.Length > 0).SelectMany(stays => stays))
        {
            weights[stay.Key.Profile] += stay.Count;
        }

        var design = new Design(data.Profiles, weights);
        var regression = new RegressionModel(
            design,
            EachState(structure, options, (state, spec, stays) => learn(state, RegressionData.Of(spec, stays, design)), cancellation),
            new Dictionary<string, string>()
        );
        return Assemble(data, options, structure, regression.TypicalKernel, regression);
    }

    private static T?[] EachState<T>(ModelStructure structure, FitOptions options, Learner<T> learn, CancellationToken cancellation)
        where T : class
    {
        var states = new T?[structure.States.Count];
        Workers.Run(
            states.Length,
            DrawOptions.Checked(new DrawOptions { Threads = options.Threads }).Threads,
            () =>
                state =>
                    states[state] =
                        structure.Specs[state].Exits.Length == 0
                            ? null
                            : learn(structure.States[state], structure.Specs[state], structure.Stays[state]),
            cancellation
        );
        return states;
    }

    private static SemiMarkovModel Assemble(
        Histories? data,
        FitOptions options,
        ModelStructure structure,
        StateHazards[] kernel,
        RegressionModel? regression
    ) =>
        new(structure.States, kernel)
        {
            Data = data,
            Options = options with { Absorbing = [.. options.Absorbing], Allow = [.. options.Allow] },
            Structure = structure,
            Regression = regression,
            Notes = [.. FitNotes.Of(data, structure, kernel), .. regression is null ? [] : Effects.Notes(regression, structure.States)],
        };
}

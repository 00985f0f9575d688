using Sojourn.Hazards;

namespace Sojourn.Models.Urns;

/// <summary>The paper's semi-Markov beta-Stacy process, under a prior that is fixed by the user or learned from the data.</summary>
internal sealed class UrnModel : Model
{
    public static readonly ModelTraits KindTraits = new()
    {
        IsMergeable = true,
        StaysAreObserved = true,
        HasFixedStates = true,
    };

    /// <param name="data">The stays; null for a prior alone.</param>
    /// <param name="options">How they were fitted.</param>
    /// <param name="structure">The states and transitions.</param>
    /// <param name="posteriors">Each state's posterior; null for an absorbing one.</param>
    public UrnModel(Histories? data, FitOptions options, ModelStructure structure, UrnPosterior?[] posteriors)
        : base(structure.States, [.. posteriors.Select(posterior => (StateHazards?)posterior ?? KnownHazards.Absorbing)])
    {
        Data = data;
        Options = options.Snapshot();
        Structure = structure;
        Posteriors = posteriors;
        Notes = [.. UrnNotes.Of(this)];
    }

    /// <summary>Each state's posterior; null for an absorbing one.</summary>
    public UrnPosterior?[] Posteriors { get; }

    public override ModelTraits Traits => KindTraits;

    public static UrnModel Fit(Histories? data, FitOptions options, FitVariant variant, CancellationToken cancellation)
    {
        var structure = new ModelStructure(data, options);
        var progress = new FitProgress(data, options.Progress);
        UrnPosterior?[] posteriors = structure.FitEachState(Learn, options.Threads, cancellation);
        return new UrnModel(data, options, structure, posteriors);

        UrnPosterior Learn(int state)
        {
            StateSpec spec = variant.Respecify?.Invoke(state, structure.Specs[state]) ?? structure.Specs[state];
            if (variant.WeibullOnly)
            {
                spec = spec with { Prior = new StatePrior { Precision = Precision.Rigid }, ExitModel = ExitModel.Independent };
            }

            UrnPosterior posterior = StateLearner.Learn(spec, structure.Stays[state], cancellation);
            progress.Of(structure.States[state])?.Report(1);
            return posterior;
        }
    }

    public override SavedForm Save() => UrnFile.Write(this);
}

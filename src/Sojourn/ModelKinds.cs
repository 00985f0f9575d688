using Sojourn.Models;
using Sojourn.Models.Context;
using Sojourn.Models.Hidden;
using Sojourn.Models.Panel;
using Sojourn.Models.Regression;
using Sojourn.Models.Urns;
using Sojourn.Storage;

namespace Sojourn;

/// <summary>The one place that knows which kinds of model there are, and picks one for some data or for a file.</summary>
internal static class ModelKinds
{
    /// <summary>The top-level keys of a model file that hold a model's <see cref="SavedForm"/>.</summary>
    public static readonly string[] SavedKeys = [HiddenFile.Key, PanelFile.Key, ContextFile.Key, ContextFile.PastsKey, "learned"];

    /// <summary>Fits observed stays, or with no data gives the prior.</summary>
    public static Model Fit(Histories? data, FitOptions options, FitVariant variant, CancellationToken cancellation)
    {
        if (NeedsStays(data?.Options ?? new HistoryOptions(), options))
        {
            return ContextModel.Learn(data, options, FitStationary, cancellation);
        }

        Model model = FitStationary(data, options, variant, cancellation);
        if (options.Context is null)
        {
            model.AddNotes(ContextHints.Of(model));
        }

        return model;
    }

    /// <summary>Fits measurements or visits.</summary>
    public static Model Fit(Series data, HiddenOptions options, CancellationToken cancellation)
    {
        if (options.NeedsSampler)
        {
            return HiddenFitter.Fit(HiddenProblem.Of(data, options), cancellation);
        }

        HiddenRules.Enforce(data, options);
        return PanelFitter.Fit(data, options, options.Exact, mayBeMisread: options.Emission is not null, options.Seed, cancellation);
    }

    /// <summary>Whether the model that these options ask for learns from each stay, and not only from their counts.</summary>
    public static bool NeedsStays(HistoryOptions reading, FitOptions options) => ContextModel.IsAskedFor(reading, options);

    /// <summary>Fits a model without context, whatever the options ask for.</summary>
    public static Model FitStationary(Histories? data, FitOptions options, FitVariant variant, CancellationToken cancellation)
    {
        if (data is { Profiles.Any: true } && !variant.IgnoreCovariates)
        {
            return RegressionModel.Fit(data, options, variant, cancellation);
        }

        return UrnModel.Fit(data, options, variant, cancellation);
    }

    /// <summary>The traits of the kind of model in a file, which can be told without restoring it.</summary>
    public static ModelTraits TraitsOf(JsonPlace file)
    {
        if (file.Optional(HiddenFile.Key) is not null)
        {
            return HiddenModel.KindTraits;
        }

        if (file.Optional(PanelFile.Key) is not null)
        {
            return PanelModel.KindTraits;
        }

        if (file.Optional(ContextFile.Key) is not null)
        {
            return ContextModel.KindTraits with { IsMergeable = file.Optional(ContextFile.PastsKey) is null };
        }

        return file.Optional("profiles") is null ? UrnModel.KindTraits : RegressionModel.KindTraits;
    }

    /// <summary>The model as it was saved, given the data and options that the same file holds. Nothing is learned again.</summary>
    public static Model Restore(JsonPlace file, Histories data, FitOptions options)
    {
        if (file.Optional(HiddenFile.Key) is JsonPlace hidden)
        {
            return WithSoundRows(HiddenModel.Create(HiddenFile.Read(hidden, new ModelStructure(data, options)), data, options));
        }

        if (file.Optional(PanelFile.Key) is JsonPlace panel)
        {
            return WithSoundRows(PanelFile.Read(panel, data, options));
        }

        // One thread, so that the first fault in the file is always the one that is reported.
        FitOptions serial = options with { Threads = 1 };
        if (file.Optional(ContextFile.Key) is not null)
        {
            return ContextFile.Read(file, data, serial, FitStationary);
        }

        return data.Profiles.Any ? RegressionFile.Read(file, data, serial) : UrnFile.Read(file, data, serial);
    }

    private static Model WithSoundRows(Model model)
    {
        NewSeries.RequireSoundRows(model);
        return model;
    }
}

using System.Globalization;
using Sojourn.Diagnostics;
using Sojourn.Models;
using Sojourn.Models.Known;
using Sojourn.Processes;

namespace Sojourn;

/// <summary>What is known of a semi-Markov process, ready for questions. Immutable, and safe to share between threads.</summary>
public sealed partial class SemiMarkovModel
{
    internal SemiMarkovModel(Model model) => Model = model;

    /// <summary>The states, sorted, with numeric codes as numbers.</summary>
    public IReadOnlyList<string> States => Model.States;

    /// <summary>The length of one step. Times in questions and answers are in its unit.</summary>
    public Duration Step => Model.Grid.Step;

    /// <summary>The histories that were fitted, or those of one group; null for a prior or a known process.</summary>
    public Histories? Data => Model.Data;

    /// <summary>How it was fitted, for fitting more data in the same way; null for a known process.</summary>
    public FitOptions? Options => Model.Options;

    /// <summary>What was assumed in fitting, and of new subjects. Those from reading are in <see cref="Histories.Notes"/>.</summary>
    public IReadOnlyList<Note> Notes => Model.Notes;

    /// <summary>The groups, sorted; empty if there are none, or if this is the model of one.</summary>
    public IReadOnlyList<string> Groups => Model.Covariates?.Groups ?? [];

    /// <summary>
    /// The log probability of the data under the prior, with all that is learned integrated out. NaN with covariates, groups,
    /// context or hidden states.
    /// </summary>
    public double LogMarginalLikelihood => Model.Traits.IsStationary ? Model.Kernel.Sum(state => state.LogMarginalLikelihood) : double.NaN;

    /// <summary>How well the sampler's chains agreed; null for a model whose states were seen, which needs no sampler.</summary>
    public Convergence? Convergence => Model.Convergence;

    /// <summary>What stands behind this facade.</summary>
    internal Model Model { get; }

    /// <summary>Learns from histories.</summary>
    /// <exception cref="SojournException">The data contradict the options or the prior.</exception>
    public static SemiMarkovModel Fit(Histories data, FitOptions? options = null, CancellationToken cancellation = default)
    {
        if (options is HiddenOptions)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"Hidden states and visits are fitted to a Series, not to Histories. Read the rows with SeriesReader, and call FitHidden."
            );
        }

        ArgumentNullException.ThrowIfNull(data);
        Model model = ModelKinds.Fit(data, options ?? new(), FitVariant.None, cancellation);
        FitProgress.ReportEnd(options?.Progress);
        return new SemiMarkovModel(model);
    }

    /// <summary>Learns from measurements or visits, behind which the stays were not seen.</summary>
    /// <exception cref="SojournException">The data contradict the options or the prior.</exception>
    public static SemiMarkovModel FitHidden(Series data, HiddenOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(options);
        return new SemiMarkovModel(ModelKinds.Fit(data, options, cancellation));
    }

    /// <summary>What a prior says before any data.</summary>
    public static SemiMarkovModel FromPrior(SemiMarkovPrior prior, ExitModel exits = ExitModel.Independent) =>
        FromOptions(new FitOptions { Prior = prior, Exits = exits });

    /// <summary>A process whose distributions are known, so that its answers are exact and its bands have no width.</summary>
    public static SemiMarkovModel FromProcess(KnownProcess process)
    {
        ArgumentNullException.ThrowIfNull(process);
        return new SemiMarkovModel(new KnownModel(process));
    }

    /// <summary>
    /// The model for subjects with these values of covariates or of the groups' column. Questions about it average over the
    /// subjects' own values of the rest.
    /// </summary>
    /// <exception cref="SojournException">A name is not in the model, or a value does not fit its covariate.</exception>
    public SemiMarkovModel Given(params IEnumerable<(string Name, object Value)> values)
    {
        ICovariates covariates = Model.Covariates
            ?? throw new SojournException(
                ErrorCode.NotApplicable,
                $"{Option.Given} needs a model with {Option.Covariates} or {Option.By}, and this one has neither."
            );
        return View(covariates.With(values.Select(given => (given.Name, AsCellText(given.Value)))));
    }

    /// <summary>The model of one group. A group that was never seen gets the distribution that all share, with wider bands.</summary>
    /// <exception cref="SojournException">The model has no groups.</exception>
    public SemiMarkovModel Group(string name)
    {
        string column = Model.Covariates?.GroupColumn
            ?? throw new SojournException(ErrorCode.NotApplicable, $"This model has no groups. Fit it with {Option.By}.");
        return Given((column, name));
    }

    /// <summary>The paper's posterior, with m*, c* and F* and the predictive kernel.</summary>
    /// <exception cref="SojournException">
    /// Part of the prior is learned or exits depend on duration, so the posterior is not of that form.
    /// </exception>
    public SemiMarkovBetaStacy<string> Conjugate() => ConjugatePosterior.Of(Model);

    /// <summary>What the options' prior says before any data, with their absorbing states and allowed transitions.</summary>
    internal static SemiMarkovModel FromOptions(FitOptions options) =>
        new(ModelKinds.Fit(null, options, FitVariant.None, CancellationToken.None));

    private static string AsCellText(object value) =>
        value switch
        {
            true => "true",
            false => "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}

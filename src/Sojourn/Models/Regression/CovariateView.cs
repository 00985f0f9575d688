using System.Collections.Concurrent;
using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Hazards;

namespace Sojourn.Models.Regression;

/// <summary>A fitted regression as seen under some given values. It makes the kernel of each profile.</summary>
internal sealed class CovariateView
{
    private readonly ConcurrentDictionary<int, StateHazards[]> kernels = [];
    private readonly Profile typical;

    /// <param name="design">The profiles of the data.</param>
    /// <param name="posteriors">Each state's posterior; null for an absorbing one.</param>
    /// <param name="given">The values that replace the subjects' own, by the name of their column.</param>
    public CovariateView(Design design, RegressionPosterior?[] posteriors, IReadOnlyDictionary<string, string> given)
    {
        Design = design;
        Posteriors = posteriors;
        Given = new GivenValues(design, given);

        // The terms are centred, so those of the average subject are zero.
        typical = Given.ApplyTo(new Profile(Group.Shared, new double[design.Terms.Length]));
        TypicalKernel = KernelOf(typical);
    }

    public Design Design { get; }

    /// <summary>Each state's posterior; null for an absorbing one.</summary>
    public RegressionPosterior?[] Posteriors { get; }

    public GivenValues Given { get; }

    /// <summary>The kernel at the given values and the average of the rest.</summary>
    public StateHazards[] TypicalKernel { get; }

    /// <summary>A profile of some histories, with the given values in place of its own.</summary>
    public Profile ProfileOf(Profiles profiles, int number) => Given.ApplyTo(Design.ProfileOf(profiles, number));

    /// <summary>The kernel of that profile. Only those of the data are kept, for new profiles have no bound.</summary>
    public StateHazards[] KernelOf(Profiles profiles, int number)
    {
        StateHazards[] Make(int profile) => KernelOf(ProfileOf(profiles, profile));
        return ReferenceEquals(profiles, Design.Source) ? kernels.GetOrAdd(number, Make) : Make(number);
    }

    public StateHazards[] KernelOf(Profile profile)
    {
        StateHazards HazardsOf(RegressionPosterior? posterior) =>
            posterior is null ? KnownHazards.Absorbing : new ProportionalHazards(posterior, profile, typical);

        return Array.ConvertAll(Posteriors, HazardsOf);
    }
}

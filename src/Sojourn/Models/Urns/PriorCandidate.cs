using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Numerics;

namespace Sojourn.Models.Urns;

/// <summary>One form of a state's prior, taken as far as the mode of θ's posterior, by which it can be compared with others.</summary>
/// <param name="Prior">The form.</param>
/// <param name="Evidence">The log posterior density of θ, whose integral is the marginal likelihood.</param>
/// <param name="Mode">The peak of that density.</param>
internal sealed record PriorCandidate(UrnPrior Prior, ILogDensity Evidence, Mode Mode)
{
    /// <summary>Integrates over θ by importance sampling. Where nothing is learned, the empty θ is the only point.</summary>
    public UrnPosterior Integrate(StateSpec spec, RiskTable risk, CancellationToken cancellation)
    {
        Mixture mixture =
            Prior.Dimension == 0 ? new Mixture([Mode.Point], [1], Mode.Value) : ImportanceSampler.Sample(Evidence, Mode, cancellation);
        return new UrnPosterior(spec, Prior, risk, mixture);
    }
}

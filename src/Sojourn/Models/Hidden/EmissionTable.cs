using Sojourn.Estimation;
using Sojourn.Numerics;

namespace Sojourn.Models.Hidden;

/// <summary>The posterior of each state's emission parameters.</summary>
internal static class EmissionTable
{
    public static Answer<EmissionRow> Of(HiddenModel model, DrawOptions options)
    {
        HiddenPosterior posterior = model.Posterior;
        HiddenSample[] samples = posterior.SamplesOfLikeliestCount();
        int states = posterior.StateCountIn(samples[0]);
        var rows = new AnswerBuilder<EmissionRow>();
        for (int state = 0; state < states; state++)
        {
            for (int parameter = 0; parameter < posterior.ParameterNames.Count; parameter++)
            {
                string stateName = model.States[state];
                string parameterName = posterior.ParameterNames[parameter];
                double[] draws = Array.ConvertAll(samples, sample => sample.Parameters[state][parameter]);
                rows.Add(
                    Estimate.FromDraws<Scalar>(draws, options, withMedian: false, new double[draws.Length]),
                    estimate => new EmissionRow(stateName, parameterName, estimate.Mean, estimate.Lower, estimate.Upper)
                );
            }
        }

        return rows.Build(posterior.HasRegimes ? [HiddenNotes.GivenRegimeCount(states)] : []);
    }
}

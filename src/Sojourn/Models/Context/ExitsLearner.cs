using Sojourn.Numerics;

namespace Sojourn.Models.Context;

/// <summary>Learns one state's transitions. They are tied only by the steps at which stays end, so they take their steps in turn.</summary>
internal static class ExitsLearner
{
    private const int MaxRounds = 40;

    public static TransitionPosterior[] Learn(
        PieceTable table,
        int[] exits,
        double[] subjectWeights,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        bool offersFrailty = table.Design.Shared.Offers(ContextTerms.Subject) && StateScales.ShowTendencies(table.Pieces);
        TransitionLearner[] learners = Array.ConvertAll(exits, next => new TransitionLearner(table, next, subjectWeights, offersFrailty));
        Settle(learners, learners, cancellation);
        progress?.Report(0.8);
        Settle(learners, Array.FindAll(learners, learner => learner.DropMisleadingDates()), cancellation);
        Settle(learners, Array.FindAll(learners, learner => learner.DropBatches()), cancellation);
        TransitionPosterior[] posteriors = Array.ConvertAll(learners, learner => learner.Finish());
        progress?.Report(1);
        return posteriors;
    }

    private static void Settle(TransitionLearner[] all, TransitionLearner[] unsettled, CancellationToken cancellation)
    {
        // Once each has settled alone, all take another step, for the others have moved since.
        bool isConfirming = false;
        for (int round = 0; round < MaxRounds && unsettled.Length > 0; round++)
        {
            unsettled = Array.FindAll(unsettled, learner => !Step(learner, all, cancellation));
            if (unsettled.Length == 0 && !isConfirming && all.Length > 1)
            {
                isConfirming = true;
                unsettled = all;
            }
        }
    }

    private static bool Step(TransitionLearner learner, TransitionLearner[] all, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] others = learner.Likelihood.OtherIntensities;
        Array.Clear(others);
        foreach (TransitionLearner other in all.Where(other => other != learner))
        {
            Dense.AddScaled(1, other.Likelihood.EndIntensities, others);
        }

        return learner.Step();
    }
}

using Sojourn.Ingestion;
using Sojourn.Numerics;

namespace Sojourn.Models.Panel;

/// <summary>Fits a panel model again without some of its subjects, and forecasts each of their visits from those before it.</summary>
internal sealed class HeldOutVisits(PanelModel model) : IVisits
{
    public ScoredSubject[] Score(StayShape shape, Func<int, bool> isHeldOut, CancellationToken cancellation)
    {
        PanelTerms own = model.Terms;
        var terms = new PanelTerms(own.Scales with { Shape = shape }, model.Structure!.Specs, own.Design, own.FirstStayUnknown);
        Timeline data = model.Lay(NewSeries.Of(model, model.Data!.Subjects), notes: []);
        ILookup<bool, int> numbers = Enumerable.Range(0, data.Subjects).ToLookup(isHeldOut);
        PanelSubject[] training = [.. numbers[false].Select(number => PanelSubject.Of(data, number, terms))];
        double[] mode = new PanelLearner(terms, training, new FitOptions { Threads = 1 }, cancellation).Mode();

        var point = new PointLanes<Scalar>(terms, [mode]);
        var filter = new VisitFilter<Scalar>(terms);
        return [.. numbers[true].Select(ScoreSubject)];

        ScoredSubject ScoreSubject(int number)
        {
            var subject = PanelSubject.Of(data, number, terms);
            double loss = -filter.Run(subject, point).Value;
            VisitForecast[] forecasts = [.. subject.Checkpoints.Select(ForecastAt)];

            // Where states may be misread, the first visit has a probability too. It is no forecast.
            loss += Math.Log(forecasts[0].Probabilities[forecasts[0].Outcome]);
            int rows = subject.Checkpoints.Count(checkpoint => checkpoint.Name is not null) - 1;
            return new ScoredSubject(number, subject.Rows.Weight, rows, loss, forecasts[1..]);
        }

        VisitForecast ForecastAt(Checkpoint checkpoint, int number)
        {
            Scalar[] probabilities = filter.Forecasts.Slice(number * filter.OutcomeCount, filter.OutcomeCount).ToArray();
            int outcome = checkpoint.Name ?? terms.StateCount;
            return new VisitForecast(
                checkpoint.Step,
                Array.ConvertAll(probabilities, probability => probability.Value),
                outcome,
                checkpoint.IsVisit
            );
        }
    }
}

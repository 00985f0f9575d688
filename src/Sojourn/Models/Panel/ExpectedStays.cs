using Sojourn.Data;
using Sojourn.Numerics;

namespace Sojourn.Models.Panel;

/// <summary>What stands in for observed stays: their expected numbers given the visits, at the posterior mean.</summary>
internal sealed class ExpectedStays
{
    /// <summary>A kind of stay with a smaller expected count is left out.</summary>
    private const double MinCount = 1e-4;

    /// <summary>The place among the lengths of those that are unknown, for no stay has the length 0.</summary>
    private const int UnknownLength = 0;

    private readonly PanelTerms terms;

    /// <summary>By transition and length.</summary>
    private readonly double[][] ended;

    private readonly List<Tally> first = [];

    // By state: the stays, and the sum of the steps at which they began.
    private readonly double[] stays;
    private readonly double[] starts;

    public ExpectedStays(
        PanelPosterior posterior,
        PanelSubject[] subjects,
        Dictionary<string, int> profiles,
        CancellationToken cancellation
    )
    {
        terms = posterior.Terms;
        ended = [.. Enumerable.Range(0, terms.TransitionCount).Select(_ => new double[terms.Scales.Longest + 1])];
        stays = new double[terms.StateCount];
        starts = new double[terms.StateCount];
        var smoother = new VisitSmoother(terms);
        var mean = new PointLanes<Scalar>(terms, [posterior.Mean]);
        foreach (PanelSubject subject in subjects)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] began = new double[terms.StateCount];
            smoother.Smooth(subject, mean, stay => Add(stay, subject.Rows.Weight * stay.Weight, began));
            int steps = terms.FirstStayUnknown ? StayKey.None : 0;
            int profile = profiles[subject.Rows.Profiles[0].Text];
            first.AddRange(began.Select((count, state) => new Tally(new StayKey(state, 0, steps, StayKey.None, profile), count)));
        }
    }

    public Tally[] First() => Tally.Sum(first);

    /// <summary>The stays that ended, whatever their profile. All are put under the first.</summary>
    public Tally[] Ended()
    {
        List<Tally> all = [];
        for (int state = 0; state < terms.StateCount; state++)
        {
            foreach ((int exit, int next) in terms.Exits[state].Index())
            {
                StayKey KeyOf(int length) => new(state, 0, length == UnknownLength ? StayKey.None : length, next);
                all.AddRange(ended[terms.FirstTransition[state] + exit].Select((count, length) => new Tally(KeyOf(length), count)));
            }
        }

        return Tally.Sum(all.Where(tally => tally.Count >= MinCount));
    }

    public int[] EntryClocks() => [.. starts.Zip(stays, (sum, count) => count > 0 ? (int)Math.Round(sum / count) : 0)];

    private void Add(PossibleStay stay, double count, double[] began)
    {
        stays[stay.State] += count;
        starts[stay.State] += count * stay.Start;
        if (stay.Start == 0)
        {
            began[stay.State] += count;
        }

        if (stay.Next is int next)
        {
            int length = stay.Start == 0 && terms.FirstStayUnknown ? UnknownLength : stay.End - stay.Start;
            ended[terms.FirstTransition[stay.State] + Array.IndexOf(terms.Exits[stay.State], next)][length] += count;
        }
    }
}

using System.Runtime.InteropServices;
using Sojourn.Covariates;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>What was learned of one state.</summary>
internal sealed class StatePosterior
{
    /// <summary>The transitions at their means, which any thread may extend. They are made anew when they have grown too large.</summary>
    private TransitionDraw<Scalar>[] atMeans = [];
    private DrawMemory memory = new();

    /// <param name="state">The state's number.</param>
    /// <param name="pooled">Its hazards without any context, which say where it leads and how far the data reach.</param>
    /// <param name="transitions">The posterior of each exit.</param>
    public StatePosterior(int state, StateHazards pooled, TransitionPosterior[] transitions)
    {
        State = state;
        Pooled = pooled;
        Transitions = transitions;
        DependsOnPreviousState = Array.Exists(transitions, transition => transition.Uses(Design.Subject.PreviousState));
        CountsTransitions = Array.Exists(transitions, transition => transition.Uses(Design.Subject.Transitions));
        HasFrailty = Array.Exists(transitions, transition => transition.Frailty is not null);
    }

    public int State { get; }

    public StateHazards Pooled { get; }

    public TransitionPosterior[] Transitions { get; }

    public StateDesign Design => Transitions[0].Design;

    public bool DependsOnPreviousState { get; }

    public bool CountsTransitions { get; }

    public bool HasFrailty { get; }

    /// <summary>By exit, what one subject's stays in this state say of its own tendency.</summary>
    public SubjectTotal[] TotalsOf(IEnumerable<StayPiece> pieces)
    {
        double[] observed = new double[Transitions.Length];
        double[] expected = new double[Transitions.Length];
        lock (Transitions)
        {
            PrepareMeans();
            foreach (StayPiece piece in pieces)
            {
                AddExpected(piece, expected);
                if (piece.Next is int next && Array.IndexOf(Pooled.Exits, next) is >= 0 and int exit)
                {
                    observed[exit]++;
                }
            }
        }

        return [.. observed.Zip(expected, (seen, due) => new SubjectTotal(seen, due))];
    }

    private void PrepareMeans()
    {
        if (atMeans.Length > 0 && !memory.IsOverfull)
        {
            return;
        }

        memory = new DrawMemory();
        atMeans = Array.ConvertAll(Transitions, transition => new TransitionDraw<Scalar>(transition, Design.Date, atMeans: true, memory));
        foreach ((int exit, TransitionDraw<Scalar> draw) in atMeans.Index())
        {
            draw.Begin(default, State, exit);
        }
    }

    private void AddExpected(StayPiece piece, double[] expected)
    {
        Profile profile = Design.Shared.Design.Encode(piece.Profile);
        var context = new StayContext(piece.Date, piece.Past, piece.UnknownStart);
        double[] atLastStep = new double[expected.Length];
        int step = piece.Entry + 1;
        while (step <= piece.Last)
        {
            int interval = Design.Subject.IntervalOf(step, piece.UnknownStart);
            var intensities = new Scalar[Math.Min(piece.Last, Design.Subject.LastStepOf(interval)) - step + 1];
            var row = new List<Entry>();
            Design.Subject.EncodeProfile(profile, interval, row);
            for (int exit = 0; exit < expected.Length; exit++)
            {
                Scalar ratio = TransitionDraw<Scalar>.ToRatio(atMeans[exit].LogRatio(CollectionsMarshal.AsSpan(row)));
                atMeans[exit].Fill(ratio, context, step, intensities);
                expected[exit] += intensities.Sum(intensity => intensity.Value);
                atLastStep[exit] = intensities[^1].Value;
            }

            step += intensities.Length;
        }

        if (piece.Next is not null)
        {
            // Only a part of the step at which a stay ends was lived.
            Dense.AddScaled(EndingStep.Lived(atLastStep.Sum()) - 1, atLastStep, expected);
        }
    }
}

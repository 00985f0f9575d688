using System.Runtime.CompilerServices;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// The log likelihood of one transition's coefficients, with the state's other exits held where they are. Where subjects have
/// tendencies of their own, each is a gamma factor of mean 1 that is kept at its most likely value.
/// </summary>
internal sealed class TransitionLikelihood : ILogLikelihood
{
    /// <summary>No piece's hazard is further than this from the state's, in logs, which keeps every sum finite.</summary>
    private const double MaxLogRatio = 40;

    private const int MaxFrailtyIterations = 20;
    private const double FrailtyTolerance = 1e-7;

    private readonly PieceTable table;
    private readonly int next;
    private readonly double[] subjectWeights;

    // At the present coefficients. By piece: the subject's hazard ratio, the sum of the intensities of the steps survived, and the
    // intensity of the step at which it ends. None of them holds the frailty.
    private readonly double[] ratios;
    private readonly double[] survived;
    private readonly double[] atEnd;
    private readonly double[] frailties;
    private double[] present = [];
    private double[] byAge = [];
    private double[] byClock = [];
    private double[] byDate = [];

    /// <param name="table">The state's stays.</param>
    /// <param name="next">The state to which the transition leads.</param>
    /// <param name="subjectWeights">The number of like subjects for which each subject stands, by its number.</param>
    /// <param name="offset">The log intensity where all coefficients are zero.</param>
    public TransitionLikelihood(PieceTable table, int next, double[] subjectWeights, double offset)
    {
        this.table = table;
        this.next = next;
        this.subjectWeights = subjectWeights;
        Offset = offset;
        ratios = new double[table.Pieces.Length];
        survived = new double[ratios.Length];
        atEnd = new double[ratios.Length];
        EndIntensities = new double[ratios.Length];
        OtherIntensities = new double[ratios.Length];
        frailties = new double[table.SubjectStarts.Length - 1];
        Totals = new SubjectTotal[frailties.Length];
    }

    public double Offset { get; }

    /// <summary>The shape α of the subjects' gamma factors, or null where they have none.</summary>
    public double? FrailtyShape { get; set; }

    /// <summary>By piece that ends, this transition's intensity at that step.</summary>
    public double[] EndIntensities { get; }

    /// <summary>The same for all the other exits together, which the caller keeps up to date.</summary>
    public double[] OtherIntensities { get; }

    /// <summary>By subject, its transitions and the number expected of it.</summary>
    public SubjectTotal[] Totals { get; }

    /// <summary>The same likelihood for the data up to a cell.</summary>
    public TransitionLikelihood UpTo(int cell)
    {
        var early = new TransitionLikelihood(table.UpTo(cell), next, subjectWeights, Offset) { FrailtyShape = FrailtyShape };
        OtherIntensities.CopyTo(early.OtherIntensities, 0);
        return early;
    }

    public double MoveTo(double[] coefficients)
    {
        // The other exits or the frailty may have moved while the coefficients have not.
        if (!coefficients.AsSpan().SequenceEqual(present))
        {
            present = [.. coefficients];
            SumIntensities(coefficients);
        }

        double logLikelihood = 0;
        for (int subject = 0; subject < frailties.Length; subject++)
        {
            logLikelihood += SettleSubject(subject);
        }

        return logLikelihood;
    }

    /// <summary>What <see cref="Totals"/> would hold if every subject's factor were 1.</summary>
    public SubjectTotal[] TotalsWithoutFrailty() => [.. Enumerable.Range(0, frailties.Length).Select(subject => TotalOf(subject, 1))];

    public double[] Gradient()
    {
        var gradient = new AxisSums(table);
        for (int subject = 0; subject < frailties.Length; subject++)
        {
            for (int index = table.SubjectStarts[subject]; index < table.SubjectStarts[subject + 1]; index++)
            {
                // Each step contributes its transitions less the number expected.
                ref readonly StayPiece piece = ref table.Pieces[index];
                double factor = -piece.Weight * frailties[subject] * ratios[index];
                int last = piece.LastSurvived;
                int step = piece.Entry + 1;
                while (step <= last)
                {
                    StepRun run = table.RunFrom(piece, step, last);
                    gradient.Add(run, factor * run.Length * RatioOf(run));
                    step += run.Length;
                }

                if (piece.Next is not null)
                {
                    double own = EndIntensities[index];
                    double residual = (piece.Next == next ? 1 : 0) - (own * EndingStep.Lived(own + OtherIntensities[index]));
                    gradient.Add(table.RunFrom(piece, piece.Last, piece.Last), piece.Weight * residual);
                }

                gradient.EndPiece(index);
            }
        }

        return gradient.TakeColumns();
    }

    public double[][] Information()
    {
        var information = new InformationSum(table, hasFrailty: FrailtyShape is not null);
        for (int subject = 0; subject < frailties.Length; subject++)
        {
            for (int index = table.SubjectStarts[subject]; index < table.SubjectStarts[subject + 1]; index++)
            {
                AddInformation(index, frailties[subject], information);
            }

            if (FrailtyShape is double shape)
            {
                information.EndSubject(Totals[subject].Weight * shape * frailties[subject]);
            }
        }

        return information.ToMatrix();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RatioOf(in StepRun run) => byAge[run.Age] * byClock[run.Clock] * byDate[run.Date];

    private void SumIntensities(double[] coefficients)
    {
        byAge = table.Ages.Ratios(coefficients);
        byClock = table.Clocks.Ratios(coefficients);
        byDate = table.Dates.Ratios(coefficients);
        for (int index = 0; index < ratios.Length; index++)
        {
            ref readonly StayPiece piece = ref table.Pieces[index];
            double ratio = Math.Exp(Offset + Math.Clamp(Entry.Dot(table.RowOf(index), coefficients), -MaxLogRatio, MaxLogRatio));
            double sum = 0;
            int last = piece.LastSurvived;
            int step = piece.Entry + 1;
            while (step <= last)
            {
                StepRun run = table.RunFrom(piece, step, last);
                sum += run.Length * RatioOf(run);
                step += run.Length;
            }

            ratios[index] = ratio;
            survived[index] = ratio * sum;
            atEnd[index] = piece.Next is null ? 0 : ratio * RatioOf(table.RunFrom(piece, piece.Last, piece.Last));
        }
    }

    private void AddInformation(int index, double frailty, InformationSum information)
    {
        ref readonly StayPiece piece = ref table.Pieces[index];
        information.BeginPiece(index);
        double factor = piece.Weight * frailty * ratios[index];
        int last = piece.LastSurvived;
        int step = piece.Entry + 1;
        while (step <= last)
        {
            StepRun run = table.RunFrom(piece, step, last);
            information.Add(run, factor * run.Length * RatioOf(run));
            step += run.Length;
        }

        if (piece.Next is not null)
        {
            double own = EndIntensities[index];
            double total = own + OtherIntensities[index];
            double curvature = own * (EndingStep.Lived(total) + (own * EndingStep.SlopeOfLived(total)));
            information.Add(table.RunFrom(piece, piece.Last, piece.Last), piece.Weight * Math.Max(0, curvature));
        }

        information.EndPiece(index);
    }

    /// <summary>Finds a subject's factor, and gives its part of the log likelihood.</summary>
    private double SettleSubject(int subject)
    {
        double frailty = 1;
        double logLikelihood = 0;
        if (FrailtyShape is double shape)
        {
            // What the last steps add to the number expected depends a little on the factor itself.
            for (int iteration = 0; iteration < MaxFrailtyIterations; iteration++)
            {
                double before = frailty;
                Totals[subject] = TotalOf(subject, frailty);
                frailty = Totals[subject].Frailty(shape);
                if (Math.Abs(frailty - before) < FrailtyTolerance * frailty)
                {
                    break;
                }
            }

            logLikelihood = Totals[subject].Weight * shape * (Math.Log(frailty) - frailty + 1);
        }

        frailties[subject] = frailty;
        for (int index = table.SubjectStarts[subject]; index < table.SubjectStarts[subject + 1]; index++)
        {
            ref readonly StayPiece piece = ref table.Pieces[index];
            logLikelihood -= piece.Weight * frailty * survived[index];
            if (piece.Next is not null)
            {
                double own = frailty * atEnd[index];
                EndIntensities[index] = own;
                logLikelihood +=
                    piece.Weight * ((piece.Next == next ? Math.Log(own) : 0) + EndingStep.LogFactor(own + OtherIntensities[index]));
            }
        }

        return logLikelihood;
    }

    private SubjectTotal TotalOf(int subject, double frailty)
    {
        int first = table.SubjectStarts[subject];
        double transitions = 0;
        double exposure = 0;
        for (int index = first; index < table.SubjectStarts[subject + 1]; index++)
        {
            ref readonly StayPiece piece = ref table.Pieces[index];
            double lived = atEnd[index] > 0 ? EndingStep.Lived((frailty * atEnd[index]) + OtherIntensities[index]) : 0;
            transitions += piece.Next == next ? piece.Weight : 0;
            exposure += piece.Weight * (survived[index] + (atEnd[index] * lived));
        }

        double weight = subjectWeights[table.Pieces[first].Subject];
        return new SubjectTotal(transitions / weight, exposure / weight, weight);
    }
}
